"""docs/paper.md. In its template, {verdicts RULE...} stands for a table and {spec KEY} for a spec."""
import ast
import json
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from paper_claims import CLAIMS, findings, verdict
from paper_pictures import draw_all
from paper_runs import (
    PAPERS_SCHEME,
    Results,
    figure_specs,
    gaits_specs,
    map_specs,
    observe_all,
    ripple_specs,
    with_papers_scheme,
)

from support.runs import KERATO, ROOT

TEMPLATE = Path(__file__).with_name("paper_template.txt")
TITLES = {"markers": "Kerato", "paper": "The paper's scheme", "gaits": "`gaits`"}


def verdict_table(names: str, schemes: dict[str, Results]) -> str:
    titles = [TITLES[scheme] for scheme in schemes]
    rows = [f"| The paper's claim | {' | '.join(titles)} |", "|---" * (1 + len(titles)) + "|"]
    for name in names.split():
        rows.append(
            f"| {CLAIMS[name][0]} | {' | '.join(findings(name, runs) for runs in schemes.values())} |"
        )
    return "\n".join(rows)


def tally(runs: Results) -> str:
    words = [verdict(rule(runs)).split()[0] for _, rule in CLAIMS.values()]
    full, part, none = map(words.count, ("agrees", "partly", "does"))
    return f"{full} in full, {part} in part and {none} not at all"


def ripple_table(runs: Results) -> str:
    rows = ["| Scheme | Spacing | Lag | Ripple in the speed | Its mean period |", "|---|---|---|---|---|"]
    for (scheme, spacing, lag), run in runs.items():
        rows.append(f"| `{scheme}` | {spacing} | {lag} | {run.ripple[0]:.3f} | {run.ripple[1]:.3f} |")
    return "\n".join(rows)


def draw_diagrams(scratch: Path) -> None:
    for preset in ("standard", "gaits"):
        command = [KERATO, "steady", "-", "-o", scratch / preset, "vary=model.e:0:4", "runs=17", "-q"]
        subprocess.run(command, input=json.dumps({"preset": preset}), text=True, check=True)
        shutil.copy(scratch / preset / "diagram.png", ROOT / f"docs/pictures/diagram-{preset}.png")


def write_from(scratch: Path) -> None:
    draw_diagrams(scratch)
    specs = figure_specs()
    schemes = {
        "markers": observe_all(specs, scratch),
        "paper": observe_all({key: with_papers_scheme(spec) for key, spec in specs.items()}, scratch),
    }
    gaits = {"gaits": observe_all(gaits_specs(), scratch)}
    parts = {
        "gaits": lambda names: verdict_table(names, gaits),
        "verdicts": lambda names: verdict_table(names, schemes),
        "spec": lambda key: json.dumps(specs[ast.literal_eval(key)]),
        "tally": lambda scheme: tally(schemes[scheme]),
        "claims": lambda _: str(len(CLAIMS)),
        "papers_scheme": lambda _: json.dumps(PAPERS_SCHEME)[1:-1],
        "ripple": lambda _: ripple_table(observe_all(ripple_specs(), scratch)),
    }
    page = re.sub(r"{([a-z_]+) ?([^}]*)}", lambda found: parts[found[1]](found[2]), TEMPLATE.read_text())
    (ROOT / "docs/paper.md").write_text(page)
    draw_all(schemes, observe_all(map_specs(), scratch))


def write() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        write_from(Path(scratch))
