"""The man page of `kerato`, and the completion, from each command's --help and the tables of options."""
import re
from dataclasses import dataclass
from pathlib import Path

from references.tables import Option, Tables, output_of

USES = {
    "render": [
        "frame",
        "strip",
        "overview",
        "kymograph",
        "frame's JSON",
        "kymograph's JSON",
        "plot",
        "regimes",
        "shapes",
        "figures",
    ],
    "export": ["movies", "fields, ROIs, masks", "sweep.zip"],
    "shape": ["shape"],
    "fit": ["fit"],
    "tracks": ["tracks"],
    "steady": ["steady"],
}


@dataclass
class Command:
    name: str
    synopsis: str
    purpose: str
    flags: list[tuple[str, str]]


def command_of(name: str, purpose: str) -> Command:
    text = output_of("kerato", name, "--help")
    (synopsis,) = re.findall(rf"^  kerato {name} \[OPTION.*?\] ?(.*)", text, re.M)
    flags = re.findall(r"^  ((?:-\w, )?--\S+) +(.+)", text, re.M)
    return Command(name, synopsis, purpose, [flag for flag in flags if "--help" not in flag[0]])


def commands() -> list[Command]:
    return [command_of(*row) for row in re.findall(r"^  ([a-z]+) +(.+)", output_of("kerato", "--help"), re.M)]


def options_of(command: Command, tables: Tables) -> list[Option]:
    return tables.options_for(*USES.get(command.name, []))


def filled(template: str, lines: list[str]) -> str:
    return Path(__file__).with_name(template).read_text().replace("@COMMANDS@", "\n".join(lines))


def roff(text: str) -> str:
    plain = text.replace("\\", "\\e").replace("-", "\\-")
    letters = "".join(c if c.isascii() else f"\\[u{ord(c):04X}]" for c in plain)
    return re.sub("`(.*?)`", r"\\fB\1\\fR", letters)


def man_entry(option: Option, uses: list[str]) -> list[str]:
    default, own = option.initial or option.otherwise, [use for use in uses if use in option.uses]
    text = (
        option.text
        + (f" Default: {default}." if default else "")
        + (f" For: {', '.join(own)}." if own != uses else "")
    )
    return [".TP", f".B {roff(option.name)}={roff(option.value)}", roff(text)]


def man_page(tables: Tables) -> str:
    lines = []
    for command in commands():
        synopsis = roff(command.synopsis).replace("|", "|\\:")
        lines += [f".SS {command.name}", f"\\fBkerato {command.name}\\fR {synopsis}".strip(), ".PP"]
        lines.append(roff(f"{command.purpose[0].upper()}{command.purpose[1:]}."))
        for flag, meaning in command.flags:
            lines += [".TP", f".B {roff(flag)}", roff(f"{meaning}.")]
        for option in options_of(command, tables):
            lines += man_entry(option, USES[command.name])
    return filled("kerato.1.in", lines)


def completion(tables: Tables) -> str:
    all_commands = commands()
    cases = {"1,*": [command.name for command in all_commands] + ["--version", "--help"]}
    for command in all_commands:
        flags = [re.findall(r"--[\w-]+", flag)[0] for flag, _ in command.flags]
        cases[f"*,{command.name},-*"] = [*flags, "--help"]
        if subjects := re.match(r"DIR (\S+\|\S+)", command.synopsis):
            cases[f"3,{command.name},*"] = [word for word in subjects[1].split("|") if word.islower()]
        if options := options_of(command, tables):
            first = 4 if subjects else 3
            cases[f"[{first}-9],{command.name},* | ??,{command.name},*"] = list(
                dict.fromkeys(f"{o.name}=" for o in options)
            )
    return filled(
        "completion.bash.in",
        [f'        {case}) offers="{" ".join(words)}" ;;' for case, words in cases.items()],
    )
