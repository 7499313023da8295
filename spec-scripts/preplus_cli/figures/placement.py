"""Charts and tables of the plugin's statistics: redundancies, lifetimes and flow networks."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from statistics import fmean

from .. import plugin_stats
from ..plugin_stats import Row, share, total
from ..results import Results, WorkloadResult
from .charts import Bar, BarOf
from .tables import Table, number

Figure = Callable[[list[Row]], float | None]


def _sum(name: str) -> Figure:
    return lambda rows: total(rows, name) if any(name in row for row in rows) else None


def _per(name: str, unit: str) -> Figure:
    return lambda rows: None if _sum(name)(rows) is None else share(total(rows, name),
                                                                    total(rows, unit))


def _nonempty_networks(rows: list[Row]) -> float | None:
    return share(total(rows, "networks"), total(rows, "networks") + total(rows, "empty_networks"))


@dataclass(frozen=True)
class Statistic:
    title: str
    axis_label: str
    caption: str
    figure: Figure
    scale: int = 100

    def bars(self, pass_name: str) -> BarOf:
        def bar(workloads: Sequence[WorkloadResult], config: str) -> Bar | None:
            if not all(workload.pair(config) for workload in workloads):
                return None
            values = [self.figure(rows_of(workload, config, pass_name)) for workload in workloads]
            known = [value for value in values if value is not None]
            return Bar(self.scale * fmean(known)) if known else None
        return bar


CHARTS = (
    Statistic("Redundancies removed", "% of evaluations",
              "Evaluations of the pass's candidates that no longer run, weighted by the profile.",
              plugin_stats.removed_share),
    Statistic("Non-full redundancies removed", "% of evaluations",
              "The part that was redundant on some paths only. This is where the algorithms "
              "differ.", _per("nonfull_removed", "evaluations_before")),
    Statistic("Lifetimes of temporaries", "% of the function's blocks",
              "The blocks in which the average temporary is live. Lower is better.",
              plugin_stats.lifetime),
    Statistic("Flow networks that need a cut", "% of networks",
              "The others are empty once the graph is reduced.", _nonempty_networks),
    Statistic("Size of the flow networks", "nodes", "The mean over the networks that need a cut.",
              _per("network_nodes", "networks"), scale=1),
)

_COLUMNS: dict[str, tuple[Figure, str]] = {
    "evaluations before": (_sum("evaluations_before"), ",.0f"),
    "removed": (plugin_stats.removed, ",.0f"),
    "full": (_sum("full_removed"), ",.0f"),
    "non-full": (_sum("nonfull_removed"), ",.0f"),
    "transformations": (_sum("transformations"), ",.0f"),
    "temporaries": (_sum("temporaries"), ",.0f"),
    "lifetime": (plugin_stats.lifetime, ".1%"),
    "networks": (_sum("networks"), ",.0f"),
    "mean nodes": (_per("network_nodes", "networks"), ".1f"),
    "mean arcs": (_per("network_arcs", "networks"), ".1f"),
    "most nodes": (lambda rows: max(row.get("largest_network", 0) for row in rows) or None, ",.0f"),
}


def rows_of(workload: WorkloadResult, config: str, pass_name: str) -> list[Row]:
    return plugin_stats.by_pass(workload.measurements[config].statistics).get(pass_name, [])


def pass_names(results: Results) -> list[str]:
    return list(plugin_stats.by_pass(
        row for workload in results.workloads
        for measurement in workload.measurements.values() for row in measurement.statistics))


def table(results: Results, pass_name: str) -> Table:
    result = Table(f"Statistics of {pass_name}", ["workload", "config", *_COLUMNS], 2)
    for workloads in results.sets().values():
        for workload in workloads:
            for config in results.compared:
                if rows := rows_of(workload, config, pass_name):
                    result.add(workload.name, config, *(number(figure(rows), style)
                                                        for figure, style in _COLUMNS.values()))
    return result.without_empty_columns()
