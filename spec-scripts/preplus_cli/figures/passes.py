"""What each pass gains and costs, from `preplus bench --leave-out`."""

from collections.abc import Sequence

from .. import plugin_stats, ratios
from ..results import IA64, Results, WorkloadResult
from .tables import FAILED, NONE, Table, number


def _ratios(workloads: Sequence[WorkloadResult], whole: str, without: str,
            measure: str) -> dict[str, float | None]:
    """By workload. A failed measurement has no figures, and so no ratio."""
    return {workload.name: ratios.quotient(ratios.MEASURES[measure], workload.measurements[whole],
                                           workload.measurements[without])
            for workload in workloads}


def _largest(each: dict[str, float | None]) -> str:
    known = {name: value for name, value in each.items() if value is not None}
    if len(known) < len(each):
        return f"{FAILED}: {', '.join(name for name in each if name not in known)}"
    name = max(known, key=lambda name: max(known[name], 1 / known[name]))
    return NONE if known[name] == 1 else f"{name} {known[name]:.4f}"


def table(results: Results) -> Table:
    """Empty unless passes were left out."""
    sets = results.sets()
    measures = {"instr.": "instructions", "text": "text size"}
    if results.target == IA64:
        measures = {"cycles": ratios.CYCLES, **measures}
    study = results.leave_out
    result = Table(f"Without each pass, against {study.config if study else ''}", [
        "pass", *(f"{label} {column}" for label in measures for column in (*sets, "largest")),
        "compile share", "code lines"], 1)
    if not study:
        return result
    timed = [workload.measurements[study.config] for workload in results.workloads]
    wall = sum(each.timed_seconds for each in timed)
    for left in study.passes:
        cells = []
        for measure in measures.values():
            cells += [number(ratios.geomean(
                _ratios(members, study.config, left.config, measure).values()), ".4f")
                for members in sets.values()]
            cells.append(_largest(_ratios(results.workloads, study.config, left.config, measure)))
        seconds = sum(each.pass_seconds.get(left.name, 0) for each in timed)
        result.add(left.name, *cells, number(plugin_stats.share(seconds, wall), ".1%"),
                   number(left.lines, ","))
    ours = plugin_stats.share(sum(sum(each.pass_seconds.values()) for each in timed), wall)
    result.note = (
        "Geometric means, and the largest effect on one program. Above 1, the pass helps. Passes "
        "overlap, so their effects do not add up. The shares are of "
        f"{wall:.1f} s of compiling, in ticks of 0.01 s; the whole plugin has "
        f"{number(ours, '.1%')}.")
    return result
