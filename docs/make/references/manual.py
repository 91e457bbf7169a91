"""The manual's tables. Each stands between a comment that names it and <!-- end -->."""
import re
from pathlib import Path

from references.tables import ROOT, Option, Tables

MARKED = re.compile(r"(<!-- (options: .*?|fit fields) -->\n).*?(<!-- end -->)", re.S)
PICTURES = "frame, strip, overview, kymograph"


def pages() -> list[Path]:
    return [page for page in sorted(ROOT.glob("docs/*.md")) if MARKED.search(page.read_text())]


def table(titles: list[str], rows: list[list[str]]) -> str:
    lines = [f"| {' | '.join(cells)} |" for cells in (titles, *rows)]
    lines.insert(1, "|---" * len(titles) + "|")
    return "\n" + "\n".join(lines) + "\n\n"


def option_cells(option: Option, uses: list[str]) -> list[str]:
    own = [use for use in uses if use in option.uses]
    where = ["all" if own == uses else ", ".join(own).replace(PICTURES, "pictures")] if len(uses) > 1 else []
    default = f"`{option.initial}`" if option.initial else option.otherwise or ""
    return [f"`{option.name}={option.value}`".replace("|", "\\|"), *where, option.text, default]


def options_table(tables: Tables, uses: list[str]) -> str:
    titles = ["Option", *(["For"] if len(uses) > 1 else []), "Meaning", "Default"]
    return table(titles, [option_cells(option, uses) for option in tables.options_for(*uses)])


def fit_fields_table(tables: Tables) -> str:
    rows = [[f"`{f['name']}`", f"{f['from']:g} to {f['to']:g}", f"{f['usual']:g}"] for f in tables.fit_fields]
    return table(["Field", "Bounds, if you give none", "Value, if it is not varied"], rows)


def with_tables(page: str, tables: Tables) -> str:
    def filled(marks: re.Match[str]) -> str:
        start, name, end = marks.groups()
        if name == "fit fields":
            return start + fit_fields_table(tables) + end
        return start + options_table(tables, name.removeprefix("options: ").split("; ")) + end

    return MARKED.sub(filled, page)
