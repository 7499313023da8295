"""Redundancy removed against code growth, for the algorithms that replace RTL PRE."""

from dataclasses import dataclass
from statistics import fmean

from .. import plugin_stats, ratios
from ..results import Results
from .placement import rows_of
from .tables import Table, number

_PASS = "rtl-pre"
_COMPLETE = "compre"


@dataclass(frozen=True)
class Point:
    """A configuration's means over all workloads."""

    config: str
    algorithm: str
    growth: float
    removed: float
    blocked: float  # What ComPRE left for want of growth, or of blocks that can be copied.
    copied_instructions: float


def _point(results: Results, config: str) -> Point | None:
    size = ratios.geomean(ratios.ratio(workload, config, ratios.MEASURES["text size"])
                          for workload in results.workloads)
    by_workload = [rows_of(workload, config, _PASS) for workload in results.workloads]
    rows = [row for each in by_workload for row in each]
    # `auto` has rows only for the functions in which it chose this pass.
    if size is None or not rows or rows[0]["algo"] == "auto":
        return None
    removed = fmean(plugin_stats.removed_share(each) or 0 for each in by_workload)
    blocked = fmean(plugin_stats.share(plugin_stats.total(each, "blocked_evaluations"),
                                       plugin_stats.total(each, "evaluations_before")) or 0
                    for each in by_workload)
    return Point(config, rows[0]["algo"], size - 1, removed, blocked,
                 plugin_stats.total(rows, "copied_instructions"))


def points(results: Results) -> list[Point]:
    """Empty unless some configuration copied code."""
    found = [point for config in results.compared if (point := _point(results, config))]
    return found if any(point.copied_instructions for point in found) else []


def table(found: list[Point]) -> Table:
    compre = [point for point in found if point.algorithm == _COMPLETE]
    achieved = max((point.removed for point in compre), default=0)
    complete = max((point.removed + point.blocked for point in compre), default=0)
    result = Table("Redundancy removed and code growth",
                   ["config", "evaluations removed", "of ComPRE's", "of complete removal",
                    "text growth", "instructions copied"], 1,
                   note="Complete removal is what ComPRE would remove if it could copy any block, "
                   "without limit.")
    for point in found:
        result.add(point.config, f"{point.removed:.2%}",
                   *(number(plugin_stats.share(point.removed, whole), ".1%")
                     for whole in (achieved, complete)),
                   f"{point.growth:+.2%}", f"{point.copied_instructions:,.0f}")
    return result.without_empty_columns()
