"""The files made from the program's own tables: `./run docs references` writes them, and `./run lint`
fails while one is stale."""
import sys
from pathlib import Path

from references import commands, dashboard, manual, openapi, spec_page
from references.tables import ROOT, read_tables


def made_files() -> dict[Path, str]:
    tables = read_tables()
    api = openapi.document(tables)
    return {
        ROOT / "docs/spec.md": spec_page.text(),
        ROOT / "docs/man/kerato.1": commands.man_page(tables),
        ROOT / "docker/completion.bash": commands.completion(tables),
        ROOT / "schema/openapi.json": openapi.printed(api) + "\n",
        ROOT / "web/src/generated/api.ts": dashboard.types(api),
        ROOT / "web/src/generated/tables.ts": dashboard.constants(tables, api),
        **{page: manual.with_tables(page.read_text(), tables) for page in manual.pages()},
    }


def stale_files() -> dict[Path, str]:
    return {
        path: text for path, text in made_files().items() if not path.exists() or path.read_text() != text
    }


def write() -> None:
    for path, text in stale_files().items():
        path.parent.mkdir(exist_ok=True)
        path.write_text(text)


def check() -> None:
    names = [str(path.relative_to(ROOT)) for path in stale_files()]
    if names:
        sys.exit(f"These files are stale: {', '.join(names)}. Remake them with ./run docs references.")
