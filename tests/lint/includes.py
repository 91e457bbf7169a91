"""Holds the direction of #include lines. docs/architecture.md describes the order."""
import os
import re
import sys
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

SERVER_RULES = "tests/lint/server-includes.txt"

# The parts of each folder, from the top down. A part includes only later ones, and none in its own string.
SOLVER_ORDERS = {
    "solver": ["cli", "study", "io", "core", "include"],
    "solver/core": ["steady", "analysis", "sim", "edge", "substrate", "spec", "geometry", "base"],
    "solver/core/edge": ["markers levelset"],
    "solver/io": ["export", "import", "draw", "folder", "system"],
}

# The files that lie directly in it are shared by its parts.
SEAM = "solver/core/edge"

SEARCHED = ("solver", "solver/include", "server")
PUBLIC = "solver/include/"


def read_server_rules(root: Path) -> tuple[list[str], set[str]]:
    """The order of the server's folders, and the solver's private headers that it may include."""
    words = re.sub("#.*", "", (root / SERVER_RULES).read_text()).split()
    headers = {f"solver/{word}" for word in words if word.endswith(".h")}
    return [word for word in words if not word.endswith(".h")], headers


def includes(root: Path) -> Iterator[tuple[str, int, str]]:
    """Each file, line and header of the project's own, however the line spells its path."""
    for path in sorted([*root.glob("solver/**/*.[ch]"), *root.glob("server/**/*.[ch]")]):
        for number, line in enumerate(path.read_text().splitlines(), 1):
            named = re.match(r'\s*#\s*include\s*(["<])([^">]+)', line)
            if not named:
                continue
            beside = [path.parent] if named[1] == '"' else []
            places = (folder / named[2] for folder in (*beside, *(root / name for name in SEARCHED)))
            if header := next(filter(Path.is_file, places), None):
                yield os.path.relpath(path, root), number, os.path.relpath(header, root)


def order_fault(source: str, header: str, orders: dict[str, list[str]]) -> str | None:
    folder = os.path.commonpath([os.path.dirname(source), os.path.dirname(header)])
    own, other = (os.path.relpath(os.path.dirname(path), folder).split("/")[0] for path in (source, header))
    if folder not in orders or own == other or (folder == SEAM and "." in (own, other)):
        return None
    ranks = {part: rank for rank, level in enumerate(orders[folder]) for part in level.split()}
    for part in (own, other):
        if part not in ranks:
            return f"{folder}/{part} has no place in the order of includes"
    if ranks[own] < ranks[other]:
        return None
    return f"{own} may not include {other}; the order in {folder} is {' → '.join(orders[folder])}"


def fault(source: str, header: str, orders: dict[str, list[str]], allowed: set[str]) -> str | None:
    if header.startswith(PUBLIC):
        return None
    if source.startswith("solver/examples/") and not header.startswith("solver/examples/"):
        return "an example may include only the public headers"
    if source.startswith("solver/") and header.startswith("server/"):
        return "the solver may not include the server"
    if source.startswith("server/") and header.startswith("solver/"):
        return None if header in allowed else f"it is neither public nor named in {SERVER_RULES}"
    return order_fault(source, header, orders)


def loop_among(uses: dict[str, set[str]]) -> list[str]:
    try:
        TopologicalSorter(uses).prepare()
    except CycleError as loop:
        return [f"these files use each other in a loop: {' → '.join(reversed(loop.args[1]))}"]
    return []


def faults(root: Path) -> list[str]:
    server_order, allowed = read_server_rules(root)
    orders = {**SOLVER_ORDERS, "server": server_order}
    found, unused = [], set(allowed)
    uses: dict[str, set[str]] = {}  # among the server's files, each with its header
    for source, number, header in includes(root):
        if reason := fault(source, header, orders, allowed):
            found.append(f"{source}:{number}: {header}: {reason}")
        if source.startswith("server/"):
            unused.discard(header)
            uses.setdefault(source[:-2], set()).update({header[:-2]} - {source[:-2]})
    found += loop_among(uses)
    return found + [f"{SERVER_RULES}: the server no longer includes {header}" for header in sorted(unused)]


if __name__ == "__main__":
    sys.exit("\n".join(faults(Path(__file__).resolve().parents[2])) or None)
