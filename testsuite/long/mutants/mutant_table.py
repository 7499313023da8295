"""The table of mutants: the plugin's safety conditions, and what notices the loss of each."""

import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

TABLE = Path(__file__).with_name("mutants.toml")
CHECKOUT = Path(__file__).resolve().parents[3]


@dataclass(frozen=True)
class Edit:
    file: str
    old: str
    new: str

    def applied_to(self, text: str) -> str:
        if (count := text.count(self.old)) != 1:
            raise ValueError(f"{self.file} has {count} occurrences of {self.old!r}")
        return text.replace(self.old, self.new)


@dataclass(frozen=True)
class Mutant:
    """Exactly one of `tests`, `scenarios`, `harmless` and `untested` is set."""

    name: str
    edits: tuple[Edit, ...]
    tests: tuple[str, ...] = ()
    configs: tuple[str, ...] = ("*",)
    scenarios: tuple[str, ...] = ()
    options: tuple[str, ...] = ()
    harmless: str = ""
    untested: str = ""
    refuted_in: str = ""  # A program in which the validator must catch it too.

    def __post_init__(self) -> None:
        if sum(map(bool, (self.tests, self.scenarios, self.harmless, self.untested))) != 1:
            raise ValueError(f"{self.name} needs one of tests, scenarios, harmless and untested")

    def sources(self, tree: Path) -> dict[str, str]:
        """The files of `tree` that the mutant changes, with their new text."""
        texts: dict[str, str] = {}
        for edit in self.edits:
            texts[edit.file] = edit.applied_to(
                texts.get(edit.file) or (tree / edit.file).read_text())
        return texts


def _parse(name: str, entry: dict[str, Any]) -> Mutant:
    first = Edit(entry.pop("file"), entry.pop("old"), entry.pop("new"))
    edits = (first, *(Edit(**more) for more in entry.pop("also", [])))
    fields: dict[str, Any] = {key: tuple(value) if isinstance(value, list) else value
                              for key, value in entry.items()}
    return Mutant(name, edits, **fields)


def load(table: Path = TABLE) -> list[Mutant]:
    return [_parse(name, entry) for name, entry in tomllib.loads(table.read_text()).items()]
