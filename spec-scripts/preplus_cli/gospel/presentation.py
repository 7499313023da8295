"""Shows a study in the terminal, and as a page."""

import math
from collections.abc import Iterable

from .. import templating
from ..figures.tables import Table
from .genesis import DISABLES, EFFECTS, ENABLES, Reason
from .study import Finding, Study

LEGEND = ("Each row acts on each column. E enables and D disables directly; e and d are possible "
          "too, depending on the program.")
_NOTHING = "."


def _matrix(study: Study, title: str, note: str) -> Table:
    return Table(title, ["", *study.names], labels=1, note=note)


def derived(study: Study) -> Table:
    table = _matrix(study, "Derived interactions", LEGEND)
    for first, name in enumerate(study.names):
        table.add(name, *("".join(study.finding(first, second, effect).mark for effect in EFFECTS)
                          or _NOTHING for second in study.indices))
    return table


def observed(study: Study, effect: str) -> Table:
    table = _matrix(study, f"Points of each column that each row {effect}", "")
    for first, name in enumerate(study.names):
        table.add(name, *(str(study.finding(first, second, effect).points or _NOTHING)
                          for second in study.indices))
    return table


def totals(study: Study) -> Table:
    abandoned = sum(each.abandoned for each in study.observations)
    table = Table("Observed in all programs",
                  ["transformation", "applications", "points enabled", "points disabled"], labels=1,
                  note=f"{abandoned} searches ran out of steps." if abandoned else "")
    for first, name in enumerate(study.names):
        table.add(name, str(study.applications(first)), *(
            str(sum(study.finding(first, second, effect).points for second in study.indices))
            for effect in EFFECTS))
    return table


def by_program(study: Study) -> Table:
    table = _matrix(study, "Applications in each program", "")
    for each in study.observations:
        table.add(each.program, *map(str, each.applications))
    return table


def tables(study: Study) -> list[Table]:
    if not study.observations:
        return [derived(study)]
    return [derived(study), totals(study), observed(study, ENABLES), observed(study, DISABLES)]


def explanation(study: Study, finding: Finding, reason: Reason) -> str:
    first, second = (study.transformations[index].file for index in (finding.first, finding.second))
    return (f"'{reason.action}' ({first}:{reason.action_line}) can {reason.change}, "
            f"for '{reason.condition}' ({second}:{reason.condition_line})")


def reasons(study: Study, findings: Iterable[Finding]) -> list[str]:
    """A line for each finding, with its first reason."""
    return [f"{study.sentence(each)}{'' if each.is_direct else ', perhaps'}: "
            f"{explanation(study, each, each.reasons[0])}" for each in findings if each.reasons]


def order(study: Study) -> str:
    return ",".join(study.names[index] for index in study.suggested_order())


def page(study: Study) -> str:
    most = max((each.points for each in study.findings()), default=0)

    def shade(finding: Finding) -> float:
        """From 0 to 1: by the logarithm of the count, or with no program, by the derivation."""
        if study.observations:
            return math.log1p(finding.points) / math.log1p(most) if most else 0
        return 0.6 if finding.is_direct else 0

    return templating.render(
        "interactions.html", study=study, effects=EFFECTS, legend=LEGEND, shade=shade,
        order=order(study), explanation=explanation,
        tables=[totals(study), by_program(study)] if study.observations else [])
