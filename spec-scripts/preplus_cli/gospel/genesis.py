"""Asks the plugin about specifications. It has the only parser, and derives the interactions."""

import re
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from .. import files, plugin
from ..compiler import Compiler
from ..errors import UserError

FORMAT = 1
ENABLES, DISABLES = "enables", "disables"
EFFECTS = (ENABLES, DISABLES)


class Faulty(UserError):
    """The plugin refused a specification. The text has a line for each."""


@dataclass(frozen=True)
class Reason:
    action: str
    action_line: int
    change: str
    condition: str
    condition_line: int
    direct: bool


@dataclass(frozen=True)
class Interaction:
    """Each list starts with its most direct reason, and is empty if there can be none."""

    enables: list[Reason]
    disables: list[Reason]

    def reasons(self, effect: str) -> list[Reason]:
        return self.enables if effect == ENABLES else self.disables


@dataclass(frozen=True)
class Transformation:
    name: str
    file: str
    interactions: list[Interaction]  # What it does to each, in the order of the request.


@dataclass(frozen=True)
class _Derivation:
    format: int
    transformations: list[Transformation]


def shipped() -> list[str]:
    return sorted(path.stem for path in plugin.CHECKOUT.glob("core/specifications/*.gospel"))


@dataclass(frozen=True)
class Genesis:
    compiler: Compiler
    plugin: Path

    def flags(self, specifications: Sequence[str], *settings: str) -> list[str]:
        # One argument each, since the name of a file may hold a comma.
        return plugin.flags(self.plugin, ["algo=off", *settings,
                                          *(f"gospel={each}" for each in specifications)])

    def derive(self, specifications: Sequence[str]) -> list[Transformation]:
        with tempfile.TemporaryDirectory(prefix="preplus-") as scratch:
            path = Path(scratch, "derived.json")
            outcome = self.compiler.compile(["-O", *self.flags(specifications, f"derive={path}")])
            if faults := re.findall(r"error: preplus: (.*)", outcome.stderr):
                raise Faulty("\n".join(faults))
            outcome.check("loading the plugin")
            derivation = files.load(_Derivation, path)
        if derivation.format != FORMAT:
            raise UserError(f"{self.plugin} writes format {derivation.format}, and this command "
                            f"reads format {FORMAT}")
        return derivation.transformations
