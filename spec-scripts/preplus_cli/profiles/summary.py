"""What a training ran, and how much of it a later build could use."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from .. import symbols
from . import matching
from .matching import Fit
from .store import Profile, Unit

RETRAIN_BELOW = 0.9
_MOST_NAMED = 8


def listed(names: Sequence[str]) -> str:
    more = len(names) - _MOST_NAMED
    return ", ".join(names[:_MOST_NAMED]) + f" and {more} more" * (more > 0)


def percent(share: float) -> str:
    """Rounded down, so that only all is 100%."""
    return f"{int(share * 1000 + 1e-9) / 10:g}%"


def _shortened(paths: Iterable[str], units: Sequence[Unit]) -> list[str]:
    top = os.path.commonpath([os.path.dirname(os.path.abspath(path)) for unit in units
                              for path in (unit.source, unit.output)] or ["/"])
    return sorted(os.path.relpath(path, top) for path in paths)


@dataclass
class Coverage:
    functions: int = 0
    functions_run: int = 0
    objects: int = 0
    idle: list[str] = field(default_factory=list)  # Objects of which nothing ran.
    twins: list[str] = field(default_factory=list)  # Those of them that can borrow counts.

    def lines(self) -> list[str]:
        ran = self.objects - len(self.idle)
        lines = [f"The training ran {self.functions_run:,} of {self.functions:,} functions "
                 f"({percent(self.functions_run / max(self.functions, 1))}), in {ran:,} of "
                 f"{self.objects:,} objects ({percent(ran / max(self.objects, 1))})."]
        if others := sorted(set(self.idle) - set(self.twins)):
            lines.append(f"No counts in: {listed(others)}. If they are of a shared library, see "
                         "that the training loads the built one, by LD_LIBRARY_PATH.")
        if self.twins:
            lines.append(f"No counts of their own in: {listed(self.twins)}. Like libtool's static "
                         "twins, they get those of another object of the same source.")
        return lines


def coverage(profile: Profile) -> Coverage:
    """A function that several objects have, by name and flow graph, counts once."""
    units = [unit for unit in profile.units() if unit.functions]
    every, run, busy = set(), set(), set()
    for unit in units:
        counts = profile.counts(unit)
        weights = matching.weights(unit, counts) if counts else {}
        for symbol, signature in unit.functions.items():
            every.add((symbol, signature.graph_checksum))
            if weights.get(symbol):
                run.add((symbol, signature.graph_checksum))
                busy.add(unit.key)
    sources = {unit.source for unit in units if unit.key in busy}
    idle = [unit for unit in units if unit.key not in busy]
    return Coverage(len(every), len(run), len(units),
                    _shortened((f"{unit.output}.o" for unit in idle), units),
                    _shortened((f"{unit.output}.o" for unit in idle
                                if unit.source in sources and not profile.files_of(unit)), units))


@dataclass(frozen=True)
class Match:
    share: float  # Of the profile's weight.
    changed: list[str]  # Functions, the heaviest first.
    absent: list[str]  # Sources that ran in the training, and were not compiled.
    new: list[str]  # Sources that the profile does not know.

    def lines(self) -> list[str]:
        lines = [f"{percent(self.share)} of the profile's weight still matches."]
        lines += [f"{title}: {listed(names)}." for title, names in (
            ("Changed or gone since the training", self.changed),
            ("Trained, but not compiled by this build", self.absent),
            ("New since the training", self.new)) if names]
        bound = percent(RETRAIN_BELOW)
        return [*lines, f"That is under {bound}: train again." if self.share < RETRAIN_BELOW
                else f"Train again when that falls under {bound}, or when new code is hot."]


def match(profile: Profile, fits: Sequence[Fit]) -> Match:
    kept = {(fit.donor, symbol) for fit in fits for symbol in fit.kept}
    donors = {fit.donor for fit in fits}
    units = profile.units()
    total = matched = 0
    lost, absent = [], set()
    for unit in units:
        counts = profile.counts(unit)
        for symbol, weight in matching.weights(unit, counts).items() if counts else ():
            total += weight
            if (unit.key, symbol) in kept:
                matched += weight
            elif weight and unit.key in donors:
                lost.append((-weight, symbol))
            elif weight:
                absent.add(unit.source)
    names = symbols.demangle(symbol for _, symbol in lost)
    return Match(matched / max(total, 1),
                 list(dict.fromkeys(names[symbol] for _, symbol in sorted(lost))),
                 _shortened(absent, units),
                 sorted({os.path.relpath(fit.source) for fit in fits if not fit.unit}))
