"""--help and the man page say what each command does, and name each of its options."""
import re
import subprocess

import pytest

from support.release import options_taken
from support.runs import ROOT, kerato

COMMANDS = "run preview validate presets render export shape sweep check fit tracks branch".split()


@pytest.mark.parametrize("command", COMMANDS)
def test_help_says_what_the_command_does(command):
    (purpose,) = re.findall(rf"^  {command} +(.+)$", kerato("--help").stdout, re.M)
    assert f"{purpose[0].upper()}{purpose[1:]}." in kerato(command, "--help").stdout.splitlines()


@pytest.fixture(scope="module")
def taken():
    return options_taken()


def entries_of_man_page(command):
    section = (ROOT / "docs/man/kerato.1").read_text().split(f"\n.SS {command}\n")[1].split("\n.SS ")[0]
    return set(re.findall(r"^\.TP\n\.B (\w+)=", section, re.M))


@pytest.mark.parametrize("command", ["shape", "fit", "export", "render"])
def test_each_option_that_is_taken_has_an_entry_of_its_own(command, taken):
    names = {name for line, listed in taken.items() if line.startswith(command) for name in listed}
    text = kerato(command, "--help").stdout
    fields = set(text.partition("The fields:")[2].partition("\n\n")[0].split())
    assert len(names) >= 7 and fields <= names
    assert names - fields <= set(re.findall(r"^  (\w+)=\S+ +\w", text, re.M)) == entries_of_man_page(command)


def test_completion_offers_options_and_subjects():
    def offers(*words):
        script = f". docker/completion.bash; COMP_WORDS=(kerato {' '.join(words)}); COMP_CWORD={len(words)}"
        command = ["bash", "-c", f'{script}; _kerato kerato; echo "${{COMPREPLY[@]}}"']
        return subprocess.check_output(command, cwd=ROOT, text=True).split()

    assert offers("render", "run", "st") == ["strip"]
    assert offers("render", "run", "strip", "f") == ["font_size=", "from="]
    assert offers("fit", "--op") == ["--options"] and offers("shape", "mask.png", "tr") == ["trial="]
