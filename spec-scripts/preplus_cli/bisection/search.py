"""A binary search over the transformations of all units, laid end to end."""

from collections.abc import Callable
from dataclasses import dataclass

from .. import plugin
from ..errors import UserError
from .project import Attempt, Limits, Project, Transformation, Unit
from .shim import OTHERS

_REBUILD = ("The build command must compile everything anew each time, in the same folders, as "
            "'make clean && make' does")


class NotFound(Exception):
    """The commands work, but no transformation is to blame."""


class NoPlugin(UserError):
    """The build works, but does not load the plugin."""


@dataclass(frozen=True)
class Culprit:
    unit: Unit
    number: int
    transformation: Transformation | None  # None if it made no remark.
    failure: str
    alone: bool  # Whether it fails with no transformation in any other unit.
    avoided: bool  # Whether all passes once its pass is left out.


class Search:
    def __init__(self, project: Project, say: Callable[[str], None]) -> None:
        self._project, self._say = project, say
        self._whole = whole = project.attempt({OTHERS: None})
        if not whole.units and whole.failure:
            raise UserError(whole.failure)
        if not whole.units:
            raise NoPlugin(f"the build compiled nothing with the plugin. {_REBUILD}; and unless "
                           "--profile or --train is given, it must pass -fplugin=.../preplus.so")
        order = sorted(whole.units.items(),
                       key=lambda item: (item[1].folder, item[1].source, item[1].output))
        self._sequence = [(key, number) for key, unit in order
                          for number in range(1, unit.count + 1)]

    def _first(self, count: int) -> Limits:
        """The limits that apply the first `count` transformations."""
        return {OTHERS: 0, **dict(self._sequence[:count])}

    def _try(self, limits: Limits, what: str) -> Attempt:
        """Where the whole build failed, that is the fault to find, and the test is not run."""
        attempt = self._project.attempt(limits, test=self._whole.built)
        if self._whole.built and not attempt.built:
            raise NotFound(f"with {what}, {attempt.failure}")
        missing = [unit.source for key, unit in self._whole.units.items()
                   if unit.count and key not in attempt.units]
        # A test that fails may not get as far as building all that it would.
        if not attempt.failure and missing or attempt.built and not attempt.units:
            name = min(missing, default="the project")
            raise UserError(f"{name} was not compiled again. {_REBUILD}")
        self._say(f"With {what}: {'fails' if attempt.failure else 'passes'}")
        return attempt

    def _try_first(self, count: int) -> Attempt:
        return self._try(self._first(count), f"{count} of {len(self._sequence)} transformations")

    def run(self) -> Culprit:
        if not self._whole.failure:
            raise NotFound("the test passes with every transformation, so there is nothing to find")
        self._say(f"With all {len(self._sequence)} transformations of {len(self._whole.units)} "
                  f"units, {self._whole.failure.splitlines()[0]}")
        if failure := self._try_first(0).failure:
            raise NotFound("no transformation is to blame; see whether algo=off fails too. "
                           f"With limit=0 in every unit, {failure}")
        good, bad = 0, len(self._sequence)
        while bad - good > 1:
            middle = (good + bad) // 2
            good, bad = (good, middle) if self._try_first(middle).failure else (middle, bad)
        return self._confirm(bad)

    def _confirm(self, count: int) -> Culprit:
        """Try both sides again, since one wrong answer misleads the whole search."""
        unsteady = NotFound("the same limits gave different results: the build or the test does "
                            "not do the same each time")
        if count == 0 or self._try_first(count - 1).failure:
            raise unsteady
        attempt = self._try_first(count)
        if not attempt.failure:
            raise unsteady
        key, number = self._sequence[count - 1]
        unit = attempt.units.get(key, self._whole.units[key])
        alone = number == count or bool(
            self._try({OTHERS: 0, key: number}, f"those of {unit.source} alone").failure)
        found = unit.transformations.get(number)
        avoided = found is not None and not self._project.attempt(
            {OTHERS: None}, flags=[plugin.argument(f"disable={found.pass_name}")]).failure
        return Culprit(unit, number, found, attempt.failure, alone, avoided)
