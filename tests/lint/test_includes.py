"""The lint of includes, on small trees of its own."""
from pathlib import Path

import pytest

from lint.includes import SERVER_RULES, faults


def faults_with(root: Path, source: str, line: str, header: str) -> list[str]:
    files = {
        SERVER_RULES: "routes store  # the order\ncore/base/text.h\n",
        "solver/core/base/text.h": "",
        "server/store/store.c": '#include "core/base/text.h"\n#include <stdio.h>\n',
        header: "",
        source: f"#include {line}\n",
    }
    for name, text in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text)
    return faults(root)


@pytest.mark.parametrize(
    "source, line, header",
    [
        ("solver/cli/a.c", '"core/sim/b.h"', "solver/core/sim/b.h"),
        ("solver/core/edge/markers/a.c", '"core/edge/b.h"', "solver/core/edge/b.h"),
        ("solver/core/edge/a.c", '"core/edge/markers/b.h"', "solver/core/edge/markers/b.h"),
        ("solver/core/base/a.c", "<kerato/b.h>", "solver/include/kerato/b.h"),
        ("server/routes/a.c", '"store/b.h"', "server/store/b.h"),
    ],
)
def test_an_include_along_the_order_passes(tmp_path, source, line, header):
    assert faults_with(tmp_path, source, line, header) == []


@pytest.mark.parametrize(
    "source, line, header, words",
    [
        ("solver/core/sim/a.c", '"io/folder/b.h"', "solver/io/folder/b.h", "core may not include io"),
        ("solver/core/spec/a.h", "<core/sim/b.h>", "solver/core/sim/b.h", "spec may not include sim"),
        ("solver/io/folder/a.c", '"../draw/b.h"', "solver/io/draw/b.h", "folder may not include draw"),
        ("solver/core/edge/markers/a.c", '"../levelset/b.h"', "solver/core/edge/levelset/b.h", "markers may"),
        ("solver/core/edge/levelset/a.c", '"../markers/b.h"', "solver/core/edge/markers/b.h", "levelset may"),
        ("solver/core/novel/a.c", '"core/base/b.h"', "solver/core/base/b.h", "has no place"),
        ("solver/core/base/a.c", '"core/b.h"', "solver/core/b.h", "has no place"),
        ("solver/include/kerato/a.h", '"core/base/b.h"', "solver/core/base/b.h", "include may not"),
        ("solver/examples/a.c", '"core/base/b.h"', "solver/core/base/b.h", "only the public"),
        ("solver/cli/a.c", '"store/b.h"', "server/store/b.h", "may not include the server"),
        ("server/store/a.c", '"routes/b.h"', "server/routes/b.h", "store may not include routes"),
        ("server/routes/a.c", '"core/sim/b.h"', "solver/core/sim/b.h", "neither public nor named"),
    ],
)
def test_an_include_against_the_order_fails(tmp_path, source, line, header, words):
    (found,) = faults_with(tmp_path, source, line, header)
    assert found.startswith(f"{source}:1: {header}") and words in found


def test_files_of_the_server_may_not_use_each_other(tmp_path):
    assert faults_with(tmp_path, "server/store/a.c", '"store/b.h"', "server/store/b.h") == []
    (found,) = faults_with(tmp_path, "server/store/b.c", '"store/a.h"', "server/store/a.h")
    assert "in a loop" in found and "server/store/a → server/store/b" in found


def test_a_header_that_the_server_has_let_go_must_leave_the_list(tmp_path):
    (found,) = faults_with(tmp_path, "server/store/store.c", "<stdio.h>", "server/store/b.h")
    assert "no longer includes solver/core/base/text.h" in found
