"""Tables that compare one configuration of some results with one of others."""

import collections
from dataclasses import dataclass

from .. import ratios, symbols
from ..errors import UserError
from ..results import Measurement, Results
from .tables import NONE, RATIO_COLUMNS, Table, absence, ratio_cells

# The measures that are known of each function, and the verb for each.
BY_FUNCTION = {"instructions": "execute", "taken-branches": "have", "modelled-cycles": "take"}


@dataclass
class Pair:
    workload: str
    old: Measurement
    new: Measurement
    time: ratios.TimeRatio | None

    @property
    def valid(self) -> bool:
        return self.old.error is None and self.new.error is None


def pairs(old: Results, old_config: str, new: Results, new_config: str) -> dict[str, list[Pair]]:
    """The workloads that both have, by set."""
    time_ratio = ratios.paired_time_ratio if old == new else ratios.unpaired_time_ratio
    earlier = {workload.name: workload for workload in old.workloads}
    sets: dict[str, list[Pair]] = {}
    for name, workloads in new.sets().items():
        for workload in workloads:
            if workload.name in earlier:
                sides = (earlier[workload.name].measurements[old_config],
                         workload.measurements[new_config])
                sets.setdefault(name, []).append(Pair(workload.name, *sides, time_ratio(*sides)))
    return sets


def _ratio_cells(group: list[Pair]) -> list[str]:
    if not all(pair.valid for pair in group):
        cause = min(absence(side) for pair in group for side in (pair.old, pair.new) if side.error)
        return [cause if column == "instr. ratio" else NONE for column in RATIO_COLUMNS]
    return ratio_cells([ratios.geomean(ratios.quotient(measure, pair.old, pair.new)
                                       for pair in group) for measure in ratios.MEASURES.values()],
                       ratios.time_geomean(pair.time for pair in group))


def overview(title: str, sets: dict[str, list[Pair]]) -> Table:
    table = Table(title, ["workload", "instructions A", "instructions B", *RATIO_COLUMNS], 1)
    for name, group in sets.items():
        for pair in group:
            table.add(pair.workload, *(absence(side) if side.error else f"{side.instructions:,}"
                                       for side in (pair.old, pair.new)), *_ratio_cells([pair]))
        table.add(f"geomean, {name}", "", "", *_ratio_cells(group), summary=True)
    return table.without_empty_columns()


@dataclass(frozen=True)
class _Change:
    pair: Pair
    symbol: str
    old: int
    new: int
    whole: int

    @property
    def share(self) -> float:
        return (self.new - self.old) / self.whole


def _by_function(side: Measurement, measure: str) -> dict[str, int]:
    if measure == "instructions":
        return side.estimated_cycles_by_function or side.functions
    return {symbol: getattr(trace, measure.replace("-", "_"))
            for symbol, trace in side.traces.items()}


def _changes(pair: Pair, measure: str) -> list[_Change]:
    old, new = collections.Counter[str](), collections.Counter[str]()
    for counts, side in ((old, pair.old), (new, pair.new)):
        for symbol, count in _by_function(side, measure).items():
            counts[symbols.source_function(symbol)] += count
        if not counts:
            raise UserError(f"--by {measure}: {pair.workload} was measured without --quick")
    whole = old.total()
    return [_Change(pair, symbol, old[symbol], new[symbol], whole)
            for symbol in sorted({*old, *new})]


def functions(sets: dict[str, list[Pair]], top: int, demangle: bool,
              measure: str = "instructions") -> list[Table]:
    """The functions whose change is the largest share of their workload, in each direction."""
    changes = [change for group in sets.values() for pair in group if pair.valid
               for change in _changes(pair, measure)]
    estimated = any(change.pair.old.estimated_cycles for change in changes)
    verb, unit = (("take", ratios.CYCLES) if estimated
                  else (BY_FUNCTION[measure], measure.replace("-", " ")))
    result = []
    for sign, direction in ((-1, "fewer"), (1, "more")):
        shown = sorted((change for change in changes if sign * change.share > 0),
                       key=lambda change: -abs(change.share))[:top]
        names = symbols.demangle(change.symbol for change in shown) if demangle else {}
        table = Table(f"Functions that {verb} {direction} {unit} in B",
                      ["workload", "function", "A", "B", "change", "of workload"], 2)
        for change in shown:
            table.add(change.pair.workload, names.get(change.symbol, change.symbol),
                      f"{change.old:,}", f"{change.new:,}", f"{change.new - change.old:+,}",
                      f"{change.share:+.3%}")
        result.append(table)
    return result
