"""What the programs say of themselves."""
import json
import subprocess
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[3]

Json = dict[str, Any]


def output_of(program: str, *arguments: str) -> str:
    return subprocess.check_output([ROOT / "build" / program, *arguments], encoding="utf-8")


@dataclass
class Option:
    """solver/core/base/options.h describes the members."""

    name: str
    value: str
    uses: list[str]
    text: str
    type: str
    initial: str | None = None
    otherwise: str | None = None
    low: float | None = None
    high: float | None = None
    words: list[str] = field(default_factory=list)


@dataclass
class Tables:
    options: list[Option]
    measures: list[Json]
    regimes: list[str]
    fit_fields: list[Json]

    def options_for(self, *uses: str) -> list[Option]:
        unknown = set(uses) - {use for option in self.options for use in option.uses}
        assert not unknown, f"no option is for {unknown}"
        return [option for option in self.options if set(option.uses) & set(uses)]


def read_tables() -> Tables:
    described = json.loads(output_of("kerato-tools", "describe"))
    described["options"] = [Option(**row) for row in described["options"]]
    return Tables(**described)
