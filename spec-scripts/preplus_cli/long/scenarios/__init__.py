"""Generates programs of the kinds that Csmith does not write.

Each trains with no argument. With the argument `ref` it takes the paths that training did not.
"""

from collections.abc import Callable

from . import (assumptions, cold_calls, exceptions, faults, fibers, indices, jumps, machine_state,
               signals, threads, twins, warnings)
from .chance import Chance
from .frame import Scenario

TEST_ARGUMENT = "ref"


def _passes(chance: Chance) -> Scenario:
    """To list the passes, GCC calls every gate with a function that has no flow graph."""
    scenario = chance.choice((cold_calls.write, indices.write, exceptions.write))(chance)
    scenario.flags.append("-fdump-passes")
    scenario.same_messages = False
    return scenario


KINDS: dict[str, Callable[[Chance], Scenario]] = {
    "twins": twins.write,
    "assumptions": assumptions.write,
    "fibers": fibers.write,
    "threads": threads.write,
    "signals": signals.write,
    "jumps": jumps.write,
    "exceptions": exceptions.write,
    "faults": faults.write,
    "state": machine_state.write,
    "cold": cold_calls.write,
    "indices": indices.write,
    "warnings": warnings.write,
    "passes": _passes,
}


def generate(kind: str, number: int, seed: int) -> Scenario:
    return KINDS[kind](Chance(f"{kind} {number} {seed}"))
