"""The contents of gain.json: raw figures, from which the terminal and the page derive theirs."""

import statistics
from dataclasses import dataclass, field
from pathlib import Path

from .. import files, ratios
from ..errors import UserError
from ..results import Measurement

FORMAT = 1
FILE_NAME = "gain.json"
PLAIN, STOCK, PREPLUS = "plain", "stock", "preplus"


@dataclass
class Figures:
    cpu_seconds: list[float] = field(default_factory=list)  # One sample a round.
    instructions: int = 0
    text_bytes: int = 0
    layouts: list[int] = field(default_factory=list)  # Of each sample; none if all had one.
    functions: dict[str, int] = field(default_factory=dict)  # Instructions by symbol.
    digest: str = ""  # Of the programs.

    @property
    def median(self) -> float:
        return statistics.median(self.cpu_seconds or [0])


@dataclass
class Result:
    format: int
    stock: Figures
    preplus: Figures
    plain: Figures | None = None
    method: str = ""  # Of the timing, in words.
    on_training_input: bool = False
    training: list[str] = field(default_factory=list)
    tests: str = ""  # "passed", "failed", or empty if none were run.
    failures: list[str] = field(default_factory=list)
    build_command: str = ""  # Makes the same build again.
    flags_command: str = ""  # Prints the flags for it.


def time_ratio(old: Figures, new: Figures) -> ratios.TimeRatio | None:
    before, after = (Measurement(cpu_seconds=side.cpu_seconds, layouts=side.layouts,
                                 binary_digest=side.digest or name)
                     for name, side in (("old", old), ("new", new)))
    return ratios.paired_time_ratio(before, after)


def load(path: Path) -> Result:
    result = files.load(Result, path)
    if result.format != FORMAT:
        raise UserError(f"{path}: format: {result.format} is not the known format {FORMAT}")
    return result
