"""Tables of results as plain text cells, for both the terminal and the page."""

import statistics
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from .. import plugin_stats, ratios
from ..configs import STOCK
from ..results import IA64, Measurement, Results, WorkloadResult

NONE = "-"
FAILED = "FAILED"
SKIPPED = "skipped"
_LEAST_SHARE = 0.00005  # Less prints as 0.00%.
_TIME_COLUMN = f"CPU time ({ratios.CONFIDENCE:.0%} interval)"
RATIO_COLUMNS = [ratios.CYCLES, "instr. ratio", "taken branches", "modelled cycles", "text size",
                 "compile time", "compile memory", _TIME_COLUMN]
ESTIMATE = ("Cycles on ia64 are an estimate: those that GCC's bundles and stop bits take to issue "
            "on the paths of the ref input, without stalls and without the C library.")

Workloads = Sequence[WorkloadResult]


@dataclass
class Row:
    cells: list[str]
    summary: bool = False


@dataclass
class Table:
    title: str
    columns: list[str]
    labels: int  # How many of the first columns hold names, not figures.
    rows: list[Row] = field(default_factory=list)
    note: str = ""

    def add(self, *cells: str, summary: bool = False) -> None:
        self.rows.append(Row(list(cells), summary))

    def holds_text(self, index: int) -> bool:
        """Whether a column is read from the left."""
        return index < self.labels or self.columns[index] == _TIME_COLUMN

    def without_empty_columns(self) -> "Table":
        kept = [index for index in range(len(self.columns)) if index < self.labels
                or any(row.cells[index] not in (NONE, "") for row in self.rows)]
        rows = [Row([row.cells[index] for index in kept], row.summary) for row in self.rows]
        return Table(self.title, [self.columns[index] for index in kept], self.labels, rows,
                     self.note)


def number(value: float | None, style: str) -> str:
    return NONE if value is None else format(value, style)


def absence(measurement: Measurement) -> str:
    """Why it has no figures."""
    return SKIPPED if measurement.skipped else FAILED


def attempted(workloads: Workloads, config: str) -> list[WorkloadResult]:
    return [each for each in workloads if not each.measurements[config].skipped]


def mean_ratios(workloads: Workloads, config: str) -> list[float | None]:
    return [ratios.geomean(ratios.ratio(workload, config, measure) for workload in workloads)
            for measure in ratios.MEASURES.values()]


def ratio_cells(values: Sequence[float | None], time: ratios.TimeRatio | None) -> list[str]:
    """The cells under RATIO_COLUMNS, from a value for each of the MEASURES."""
    styles = (".4f", ".4f", ".4f", ".4f", ".3f", ".2f", ".2f")
    return [*map(number, values, styles), str(time or NONE)]


def _against_stock(workloads: Workloads, config: str) -> list[str]:
    time = ratios.time_geomean(ratios.time_ratio(workload, config) for workload in workloads)
    return ratio_cells(mean_ratios(workloads, config), time)


def _removed(measurement: Measurement) -> str:
    """A line for each pass that made a difference, or for the only one that ran."""
    shares = {name: plugin_stats.removed_share(rows)
              for name, rows in plugin_stats.by_pass(measurement.statistics).items()}
    return "\n".join(f"{name} {number(share, '.2%')}" for name, share in shares.items()
                     if len(shares) == 1 or abs(share or 0) >= _LEAST_SHARE) or NONE


def _stock_cells(stock: Measurement) -> list[str]:
    return [number(stock.estimated_cycles or None, ","), "",
            *(number(ratios.MEASURES[name](stock) or None, ",")
              for name in ("taken branches", "modelled cycles")),
            f"{stock.text_bytes / 1024:.0f} KiB",
            f"{ratios.MEASURES['compile time'](stock):.1f} s",
            f"{stock.compile_peak_kib / 1024:.0f} MiB",
            f"{statistics.median(stock.cpu_seconds):.3f} s" if stock.cpu_seconds else NONE]


def overview(results: Results, set_name: str, workloads: Workloads) -> Table:
    """A row for each workload and configuration."""
    table = Table(f"The {set_name} set", ["workload", "config", "evaluations removed",
                                          "instructions executed", *RATIO_COLUMNS], 2)
    for workload in workloads:
        for config in (STOCK, *results.compared):
            measurement = workload.measurements[config]
            if measurement.error is not None:
                cells = [NONE, absence(measurement), *[NONE] * len(RATIO_COLUMNS)]
            else:
                cells = [_removed(measurement), f"{measurement.instructions:,}",
                         *(_stock_cells(measurement) if config == STOCK
                           else _against_stock([workload], config))]
            table.add(workload.name if config == STOCK else "", config, *cells)
    unprofiled = [f"{name} in {workload.name}" for workload in workloads
                  for name in workload.measurements[STOCK].profile_mismatches]
    if unprofiled:
        table.note = f"The host's profile does not fit {', '.join(unprofiled)}."
    return table.without_empty_columns()


def _worst(workloads: Workloads, config: str, measure: str) -> str:
    each = {workload.name: ratios.ratio(workload, config, ratios.MEASURES[measure])
            for workload in workloads}
    if failed := [name for name, value in each.items() if value is None]:
        return f"{FAILED}: {', '.join(failed)}"
    worst = max(each, key=lambda name: each[name] or 0, default=None)
    return SKIPPED if worst is None else f"{worst} {each[worst]:.4f}"


def means(results: Results) -> Table:
    """Geometric means for each set and configuration, and the worst workload."""
    judged, heading = ((ratios.CYCLES, "worst estimate") if results.target == IA64
                       else ("instructions", "worst instr. ratio"))
    table = Table("Geometric means against stock", ["set", "config", heading, *RATIO_COLUMNS], 2)
    sets = results.sets()
    if {"tuning", "validation"} <= set(sets):
        sets["both"] = sets["tuning"] + sets["validation"]
    for name, members in sets.items():
        for index, config in enumerate(results.compared):
            workloads = attempted(members, config)
            partial = 0 < len(workloads) < len(members)
            table.add("" if index else f"{name} ({len(members)})",
                      f"{config} (on {len(workloads)})" if partial else config,
                      _worst(workloads, config, judged), *_against_stock(workloads, config))
    return table.without_empty_columns()


def counters(results: Results) -> Table:
    """Hardware counters against stock. Empty where perf had none."""
    names = list(dict.fromkeys(name for workload in results.workloads
                               for name in workload.measurements[STOCK].counters))

    def counter(name: str) -> Callable[[Measurement], float]:
        return lambda measurement: measurement.counters.get(name, 0)

    table = Table("Hardware counters against stock", ["workload", "config", *names], 2,
                  note="One run each, in user mode.")
    for set_name, workloads in results.sets().items() if names else ():
        groups = [(workload.name, [workload]) for workload in workloads]
        for label, group in [*groups, (f"geomean, {set_name}", workloads)]:
            for config in results.compared:
                table.add(label, config, *(number(ratios.geomean(
                    ratios.ratio(workload, config, counter(name)) for workload in group), ".3f")
                    for name in names), summary=group is workloads)
    return table


def timing_method(results: Results) -> str:
    """What the times rest on, in a sentence or two."""
    timed = [each for workload in results.workloads for each in workload.measurements.values()
             if each.cpu_seconds]
    if not timed:
        return "CPU time was not measured."
    layouts = len(set(timed[0].layouts))
    return (f"CPU time is from {results.runs} interleaved rounds, "
            + (f"and its intervals are over {layouts} layouts of each build." if layouts
               else "all of one layout, which its intervals do not cover.")
            + ("" if any(each.counters for each in timed)
               else " This machine has no hardware counters that perf can read."))
