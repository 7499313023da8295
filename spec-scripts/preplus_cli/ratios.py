"""Ratios of measurements, their geometric means, and their confidence intervals."""

import collections
import itertools
import math
import statistics
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from .results import Measurement, WorkloadResult

CONFIDENCE = 0.95
NO_CHANGE = "no significant change"

Measure = Callable[[Measurement], float]

CYCLES = "estimated cycles"
MEASURES: dict[str, Measure] = {
    CYCLES: lambda m: m.estimated_cycles,
    "instructions": lambda m: m.instructions,
    "taken branches": lambda m: sum(each.taken_branches for each in m.traces.values()),
    "modelled cycles": lambda m: sum(each.modelled_cycles for each in m.traces.values()),
    "text size": lambda m: m.text_bytes,
    "compile time": lambda m: statistics.median(m.compile_seconds or [0]),
    "compile memory": lambda m: m.compile_peak_kib,
}


def quotient(measure: Measure, old: Measurement, new: Measurement) -> float | None:
    return measure(new) / measure(old) if measure(old) and measure(new) else None


def ratio(workload: WorkloadResult, config: str, measure: Measure) -> float | None:
    """The configuration's figure over stock's. None if either is invalid."""
    pair = workload.pair(config)
    return quotient(measure, *pair) if pair else None


def geomean(ratios: Iterable[float | None]) -> float | None:
    """None if any ratio is: a mean without the failed workloads would flatter."""
    values = list(ratios)
    known = [value for value in values if value is not None]
    return statistics.geometric_mean(known) if known and len(known) == len(values) else None


@dataclass(frozen=True)
class TimeRatio:
    """An estimate of the logarithm of a ratio of times."""

    log: float
    variance: float  # Of the estimate.
    freedom: float  # Degrees of freedom; 0 where a single sample gives no interval.
    same_code: bool = False

    @property
    def value(self) -> float:
        return math.exp(self.log)

    @property
    def interval(self) -> tuple[float, float] | None:
        if not self.freedom:
            return None
        from scipy.special import stdtrit  # Slow to load, and most passes need no interval.
        margin = stdtrit(self.freedom, (1 + CONFIDENCE) / 2) * math.sqrt(self.variance)
        return math.exp(self.log - margin), math.exp(self.log + margin)

    @property
    def verdict(self) -> str:
        interval = self.interval
        if interval is None:
            return "too few runs"
        return "faster" if interval[1] < 1 else "slower" if interval[0] > 1 else NO_CHANGE

    def __str__(self) -> str:
        interval = self.interval
        bounds = f" ({interval[0]:.3f}-{interval[1]:.3f})" if interval else ""
        return f"{self.value:.3f}{bounds} {self.verdict}" + ", identical binary" * self.same_code


def _mean(logs: Sequence[float]) -> TimeRatio:
    count = len(logs)
    variance = statistics.variance(logs) / count if count > 1 else 0
    return TimeRatio(statistics.fmean(logs), variance, count - 1)


def _combine(terms: Sequence[TimeRatio], weights: Sequence[float], same_code: bool) -> TimeRatio:
    """A weighted sum of independent estimates, with Welch and Satterthwaite's freedom."""
    variances = [term.variance * weight ** 2 for term, weight in zip(terms, weights)]
    freedom = min(term.freedom for term in terms)
    if freedom and sum(variances):
        freedom = sum(variances) ** 2 / sum(variance ** 2 / term.freedom
                                            for variance, term in zip(variances, terms))
    return TimeRatio(sum(term.log * weight for term, weight in zip(terms, weights)),
                     sum(variances), freedom, same_code)


def time_ratio(workload: WorkloadResult, config: str) -> TimeRatio | None:
    """CPU time over stock's. None if either is invalid, or was not timed."""
    pair = workload.pair(config)
    return paired_time_ratio(*pair) if pair else None


def _by_layout(measurement: Measurement, logs: Iterable[float | None]) -> list[float]:
    """The mean for each layout: repeats of one binary are not independent of each other. Samples
    that record no layout can only be taken one by one."""
    groups = collections.defaultdict(list)
    for layout, log in zip(measurement.layouts or itertools.count(), logs):
        if log is not None:
            groups[layout].append(log)
    return list(map(statistics.fmean, groups.values()))


def paired_time_ratio(old: Measurement, new: Measurement) -> TimeRatio | None:
    """CPU time of `new` over that of `old`, from samples of the same rounds."""
    logs = _by_layout(new, (math.log(after / before) if before and after else None
                            for before, after in zip(old.cpu_seconds, new.cpu_seconds)))
    return _combine([_mean(logs)], [1], old.binary_digest == new.binary_digest) if logs else None


def unpaired_time_ratio(old: Measurement, new: Measurement) -> TimeRatio | None:
    """CPU time of `new` over that of `old`, from samples of separate runs."""
    logs = [_by_layout(side, (math.log(sample) if sample else None for sample in side.cpu_seconds))
            for side in (old, new)]
    if not all(logs):
        return None
    return _combine([_mean(side) for side in logs], [-1, 1], old.binary_digest == new.binary_digest)


def time_geomean(ratios: Iterable[TimeRatio | None]) -> TimeRatio | None:
    """The interval covers noise and layout on these workloads, not the choice of workloads."""
    terms = list(ratios)
    known = [term for term in terms if term is not None]
    if not known or len(known) < len(terms):
        return None
    return _combine(known, [1 / len(known)] * len(known), all(term.same_code for term in known))
