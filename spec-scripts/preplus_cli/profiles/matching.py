"""Finds the counts for a unit that may have been moved, renamed or edited since the training."""

import os
from dataclasses import dataclass, field
from pathlib import PurePath

from . import arithmetic, store
from .gcov import Counts
from .store import Profile, Unit


@dataclass(frozen=True)
class Fit:
    """What one compile took from the profile."""

    source: str
    unit: str = ""  # The key of the unit that it is in the profile, if any.
    donor: str = ""  # That of the unit whose counts it got.
    kept: list[str] = field(default_factory=list)  # Symbols.


def _common_end(one: str, other: str) -> int:
    return len(os.path.commonprefix([PurePath(path).parts[::-1] for path in (one, other)]))


def unchanged(old: Unit, new: Unit) -> list[str]:
    """The functions that have the same name and flow graph in both."""
    return [symbol for symbol, each in old.functions.items() if symbol in new.functions
            and new.functions[symbol].graph_checksum == each.graph_checksum]


def _shared(old: Unit, new: Unit) -> float:
    return len(old.functions.keys() & new.functions.keys()) / max(len(old.functions), 1)


def likeness(old: Unit, new: Unit) -> tuple[bool, int, int, bool, int]:
    return (_shared(old, new) >= 0.5, _common_end(old.source, new.source), len(unchanged(old, new)),
            old.macros_digest == new.macros_digest, _common_end(old.output, new.output))


def _is_renamed(old: Unit, new: Unit) -> bool:
    """Any two programs have a `main`, so that alone shows nothing."""
    same = unchanged(old, new)
    return (old.source_digest == new.source_digest and bool(same)
            or 2 * len(set(same) - {"main"}) > max(len(old.functions), len(new.functions)))


def candidates(profile: Profile, new: Unit) -> list[Unit]:
    """The units of the profile that `new` may be, the likeliest first."""
    found = [old for old in profile.units(new.source) if _shared(old, new)]
    if not found and new.functions:
        # Reading is far cheaper than parsing.
        marks = [f'"{symbol}"'.encode() for symbol in sorted(new.functions)]
        marks = marks[::len(marks) // 8 + 1]
        likely = [path for path in profile.descriptions()
                  if any(map(path.read_bytes().__contains__, marks))]
        found = [old for old in map(store.load_unit, likely) if _is_renamed(old, new)]
    return sorted(found, key=lambda old: likeness(old, new), reverse=True)


def translated(counts: Counts, old: Unit, new: Unit) -> Counts:
    """The counts of `old` under the numbers of `new`, without the functions that have changed.

    GCC's notes leave out inline copies of external functions. Their numbers never change.
    """
    same = set(unchanged(old, new))
    return arithmetic.renumbered(counts, {
        each.ident: new.functions[symbol].ident if symbol in same else None
        for symbol, each in old.functions.items()})


def weights(unit: Unit, counts: Counts) -> dict[str, int]:
    """The sum of each function's counts of edges, by symbol."""
    by_number = {function.ident: function.weight for function in counts.functions}
    return {symbol: by_number[each.ident] for symbol, each in unit.functions.items()
            if each.ident in by_number}


def find(profile: Profile, new: Unit) -> tuple[Fit, Counts | None]:
    """A unit that never ran borrows from another object of its source, as libtool makes them."""
    found = candidates(profile, new)
    for old in found:
        if old.source == found[0].source and (counts := profile.counts(old)):
            return (Fit(new.source, found[0].key, old.key, unchanged(old, new)),
                    translated(counts, old, new))
    return Fit(new.source, found[0].key if found else ""), None
