"""Cycles from bundles and stop bits. Nothing here knows the plugin's unit tables or its counts.

Itanium 2 issues from at most two bundles in a cycle. A cycle also ends at a stop bit, and
at a taken branch. An instruction whose predicate is false takes its slot all the same.
"""

import collections
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from .listing import Slot

BUNDLES_PER_CYCLE = 2


@dataclass(frozen=True)
class Run:
    """The code from the target of one taken branch to the next taken branch, by addresses."""

    first: int
    last: int
    count: int


@dataclass
class Estimate:
    """Both by function. Instructions leave out nops."""

    cycles: dict[str, int]
    instructions: dict[str, int]


def parse_runs(text: str) -> list[Run]:
    return [Run(*map(int, line.split())) for line in text.splitlines()]


def cycles_of(slots: Iterable[Slot]) -> int:
    """The cycles that it takes to issue the slots of one run."""
    cycles = 0
    window_end = 0  # The first bundle beyond the current cycle's reach.
    for slot in slots:
        if slot.bundle >= window_end:
            cycles += 1
            window_end = slot.bundle + BUNDLES_PER_CYCLE
        if slot.stop:
            window_end = 0
    return cycles


def estimate(slots: Sequence[Slot], runs: Iterable[Run]) -> Estimate:
    """Leaves out the runs through code that is not among `slots`."""
    index = {slot.address: number for number, slot in enumerate(slots)}
    cycles, instructions = collections.Counter[str](), collections.Counter[str]()
    for run in runs:
        if run.first in index:
            code = slots[index[run.first]:index[run.last] + 1]
            cycles[code[-1].function] += run.count * cycles_of(code)
            instructions[code[-1].function] += run.count * sum(not slot.is_nop for slot in code)
    return Estimate(dict(cycles.most_common()), dict(instructions.most_common()))
