"""Puts together report.html, one file with nothing to fetch."""

import shlex
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from .. import ratios, templating
from ..configs import PLANTED_SLOWDOWN, STOCK
from ..results import IA64, Results, WorkloadResult
from . import growth, hot_functions, passes, placement, predictions, tables
from .charts import Bar, BarOf, Charts
from .tables import Table


@dataclass
class Chart:
    title: str
    caption: str
    url: str | None


@dataclass
class Section:
    title: str
    charts: list[Chart]
    tables: list[Table]


def _change(measure: str) -> BarOf:
    def bar(workloads: Sequence[WorkloadResult], config: str) -> Bar | None:
        mean = ratios.geomean(ratios.ratio(workload, config, ratios.MEASURES[measure])
                              for workload in tables.attempted(workloads, config))
        return None if mean is None else Bar(100 * (mean - 1))
    return bar


def _speedup(workloads: Sequence[WorkloadResult], config: str) -> Bar | None:
    def percent(time_ratio: float) -> float:
        return 100 * (1 / time_ratio - 1)

    time = ratios.time_geomean(ratios.time_ratio(workload, config)
                               for workload in tables.attempted(workloads, config))
    if time is None:
        return None
    interval = time.interval
    return Bar(percent(time.value), interval and (percent(interval[1]), percent(interval[0])))


def _against_stock(results: Results, charts: Charts) -> list[Section]:
    def change(title: str, measure: str, caption: str) -> Chart:
        return Chart(title, f"{caption} Lower is better.",
                     charts.bars("% change from stock", "geomean", _change(measure)))

    speedup = Chart(
        "Speed-up", f"From CPU time in {results.runs} interleaved rounds. Higher is better. A line "
        f"is the {ratios.CONFIDENCE:.0%} confidence interval; one that crosses zero means "
        f"{ratios.NO_CHANGE}.", charts.bars("% faster than stock", "geomean", _speedup))
    compiles = (f"The median of {results.compile_runs} interleaved builds." if results.compile_runs
                else "One build each, perhaps cached from another day: see --compile-runs.")
    counted = ("Simulated on the ref input, without nops." if results.target == IA64
               else "Counted by valgrind on the ref input.")
    return [
        Section("Speed", [change("Estimated cycles", ratios.CYCLES, tables.ESTIMATE),
                          change("Executed instructions", "instructions", counted),
                          change("Taken branches", "taken branches", "Jumps and calls."),
                          change("Modelled cycles", "modelled cycles", hot_functions.MODEL),
                          speedup], [tables.counters(results), hot_functions.table(results)]),
        Section("Costs", [change("Text size", "text size", "The program's machine code."),
                          change("Compile time", "compile time", compiles),
                          change("Compile memory", "compile memory",
                                 "The peak of the largest process.")], []),
    ]


def _passes(results: Results, charts: Charts) -> list[Section]:
    return [Section(f"Pass {name}",
                    [Chart(each.title, each.caption,
                           charts.bars(each.axis_label, "mean", each.bars(name)))
                     for each in placement.CHARTS], [placement.table(results, name)])
            for name in placement.pass_names(results)]


def _restructuring(results: Results, charts: Charts) -> Section:
    points = growth.points(results)
    curves: dict[str, dict[str, tuple[float, float]]] = {}
    for point in points:
        curves.setdefault(point.algorithm, {})[point.config] = (100 * point.growth,
                                                                100 * point.removed)
    chart = Chart("Redundancy removed against code growth", "Means over all workloads. A line "
                  "joins the configurations of one algorithm. Counts in copied blocks are "
                  "estimates from the edge profile.",
                  charts.trade_off("text size, % change from stock", "% of evaluations removed",
                                   list(curves.values())))
    return Section("Restructuring", [chart], [growth.table(points)])


def _trials(results: Results, charts: Charts) -> Section:
    points: dict[str, list[tuple[float, float, float]]] = {}
    for config in results.compared:
        for workload in results.workloads:
            for each in predictions.of_functions(workload, config):
                weight = each.measured_instructions / workload.measurements[STOCK].instructions
                if each.predicted is not None and each.measured is not None and weight >= 0.001:
                    points.setdefault(config, []).append(
                        (100 * each.predicted, 100 * each.measured, weight))
    chart = Chart("Predicted and measured gain", "A point for each function with at least 0.1% of "
                  "its workload's instructions; a larger point has more. On the line, the "
                  "prediction was right.",
                  charts.scatter("predicted gain, % of the function's instructions",
                                 "measured gain, %", points))
    return Section("Trial compilation", [chart], list(predictions.tables(results)))


def _setup(results: Results) -> Section:
    configs = Table("Configurations", ["name", "plugin arguments", "compiler and flags"], 3)
    for config in results.configs:
        command = ["clang" if config.clang else "gcc", *results.flags,
                   *["-fprofile-use"] * config.profiled, *config.flags]
        configs.add(config.name, shlex.join(config.settings) or "not loaded",
                    shlex.join(command) + ", then BOLT" * config.bolt
                    + f", with {PLANTED_SLOWDOWN:.0%} of time wasted" * config.planted)
    workloads = Table("Workloads", ["name", "set", "program", "source package"], 4)
    for name, members in results.sets().items():
        for workload in members:
            workloads.add(workload.name, name, workload.description, workload.package)
    return Section("What was measured", [], [configs, workloads])


def render(results: Results) -> str:
    charts = Charts(results.sets(), results.compared)
    overviews = [tables.overview(results, *each) for each in results.sets().items()]
    sections = [Section("Summary", [], [tables.means(results)]),
                Section("Each pass", [], [passes.table(results)]), *_against_stock(results, charts),
                Section("Every workload", [], overviews), *_passes(results, charts),
                _restructuring(results, charts), _trials(results, charts), _setup(results)]
    for section in sections:
        section.charts = [chart for chart in section.charts if chart.url]
        section.tables = [table for table in section.tables if table.rows]
    return templating.render(
        "report.html", results=results, timing_method=tables.timing_method(results),
        estimate=tables.ESTIMATE if results.target == IA64 else None,
        sections=[section for section in sections if section.charts or section.tables])


def write(results: Results, path: Path) -> None:
    path.write_text(render(results), encoding="utf-8", errors="replace")
