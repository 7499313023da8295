"""Sets the derived interactions beside the observed ones."""

import collections
import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from . import order
from .genesis import DISABLES, EFFECTS, ENABLES, Reason, Transformation
from .observation import Observation, Sighting

FORMAT = 1


@dataclass
class Finding:
    """That `first` can have an effect on `second`, or was seen to."""

    first: int
    second: int
    effect: str
    reasons: list[Reason]
    points: int

    @property
    def is_direct(self) -> bool:
        return bool(self.reasons) and self.reasons[0].direct

    @property
    def is_fault(self) -> bool:
        return self.points > 0 and not self.reasons

    @property
    def mark(self) -> str:
        letter = self.effect[0] if self.reasons else ""
        return letter.upper() if self.is_direct else letter


@dataclass
class Study:
    transformations: list[Transformation]
    observations: Sequence[Observation] = ()
    names: list[str] = field(init=False)
    _points: collections.Counter[tuple[int, int, str]] = field(init=False)

    def __post_init__(self) -> None:
        # An edited copy may have kept the name of its original, and one may run twice.
        self.names = []
        uses: collections.Counter[str] = collections.Counter()
        for each in self.transformations:
            uses[each.name] += 1
            self.names.append(each.name + (f"#{uses[each.name]}" if uses[each.name] > 1 else ""))
        self._points = collections.Counter()
        for seen in self._sightings():
            self._points[seen.first, seen.second, seen.effect] += seen.points

    @property
    def indices(self) -> range:
        return range(len(self.transformations))

    def _sightings(self) -> Iterator[Sighting]:
        return (seen for observation in self.observations for seen in observation.sightings)

    def finding(self, first: int, second: int, effect: str) -> Finding:
        reasons = self.transformations[first].interactions[second].reasons(effect)
        return Finding(first, second, effect, reasons, self._points[first, second, effect])

    def findings(self) -> list[Finding]:
        every = itertools.starmap(self.finding,
                                  itertools.product(self.indices, self.indices, EFFECTS))
        return [finding for finding in every if finding.reasons or finding.points]

    def applications(self, index: int) -> int:
        return sum(observation.applications[index] for observation in self.observations)

    def faults(self) -> list[str]:
        """What was observed, though derived as impossible, with the first place of each."""
        places = {(seen.first, seen.second, seen.effect): f"{seen.function} of {seen.unit}"
                  for seen in reversed(list(self._sightings()))}
        return [f"{self.sentence(each)} at {each.points} points, which was derived as impossible; "
                f"see {places[each.first, each.second, each.effect]}"
                for each in self.findings() if each.is_fault]

    def sentence(self, finding: Finding) -> str:
        return f"{self.names[finding.first]} {finding.effect} {self.names[finding.second]}"

    def _weight(self, finding: Finding) -> float:
        """A direct interaction counts 1, and an observed one up to 10 more, by its share of the
        affected transformation's points: a rare one must not lose to a common one."""
        affected = sum(self._points[other, finding.second, effect]
                       for other in self.indices for effect in EFFECTS)
        share = finding.points / max(affected, self.applications(finding.second), 1)
        return finding.is_direct + 10 * share

    def suggested_order(self) -> list[int]:
        """An enabler should run before, and a disabler after, the one that it affects."""
        return order.suggest([[self._weight(self.finding(a, b, ENABLES))
                               + self._weight(self.finding(b, a, DISABLES))
                               for b in self.indices] for a in self.indices])

    def as_json(self) -> dict[str, object]:
        return {
            "format": FORMAT,
            "transformations": [
                {"name": self.names[index], "file": each.file,
                 "applications": self.applications(index)}
                for index, each in enumerate(self.transformations)],
            "programs": [each.program for each in self.observations],
            "interactions": [
                {"first": self.names[each.first], "second": self.names[each.second],
                 "effect": each.effect, "reasons": each.reasons, "points": each.points}
                for each in self.findings()],
            "order": [self.names[index] for index in self.suggested_order()],
            "faults": self.faults()}
