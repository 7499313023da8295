"""Adds up the checks, for summary.json and the terminal."""

import collections
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from ..figures.tables import FAILED, NONE, Table
from .differential import Check
from .scaling import BOUND, Growth, ratios

FORMAT = 1


@dataclass
class Tally:
    suite: str
    config: str
    mode: str
    programs: int = 0
    skipped: int = 0
    failures: int = 0
    changed: int = 0  # Programs with a transformation.
    transformations: collections.Counter[str] = field(default_factory=collections.Counter)
    proofs: collections.Counter[str] = field(default_factory=collections.Counter)


@dataclass(frozen=True)
class Failure:
    what: str
    cause: str
    reproducer: str | None


@dataclass
class Summary:
    plugin_digest: str
    compiler: str
    flags: list[str]
    seed: int
    format: int = FORMAT
    tallies: list[Tally] = field(default_factory=list)
    scaling: list[Growth] = field(default_factory=list)
    failures: list[Failure] = field(default_factory=list)
    skipped: dict[str, str] = field(default_factory=dict)  # The reason, by program.

    def add_checks(self, checks: Iterable[Check]) -> None:
        tallies: dict[tuple[str, str, str], Tally] = {}
        for check in checks:
            key = (check.suite, check.variant.config.name, check.variant.mode)
            tally, verdict = tallies.setdefault(key, Tally(*key)), check.verdict
            tally.programs += 1
            tally.changed += bool(verdict.transformations)
            tally.transformations.update(verdict.transformations)
            tally.proofs.update(verdict.proofs)
            if verdict.skip:
                tally.skipped += 1
                self.skipped[f"{check.suite}/{check.program}"] = verdict.skip
            if verdict.failure:
                tally.failures += 1
                self.failures.append(Failure(describe(check), verdict.failure, verdict.reproducer))
        self.tallies += tallies.values()

    def add_growth(self, growth: Growth) -> None:
        self.scaling.append(growth)
        if growth.failure:
            self.failures.append(Failure(f"the cost of {growth.shape}, {growth.config}",
                                         growth.failure, growth.reproducer))

    def totals(self) -> tuple[int, int, int]:
        """The checks that passed, failed and were skipped."""
        passed = sum(tally.programs - tally.skipped - tally.failures for tally in self.tallies)
        return (passed + sum(not growth.failure for growth in self.scaling), len(self.failures),
                sum(tally.skipped for tally in self.tallies))

    def tables(self) -> Iterator[Table]:
        passes = sorted({name for tally in self.tallies for name in tally.transformations})
        passes = passes if len(passes) > 1 else []
        table = Table("Against stock GCC", ["suite", "configuration", "mode", "programs", "skipped",
                                            "failures", "changed", "proved", "unproved",
                                            "transformations", *passes], 3)
        for tally in self.tallies:
            figures = (tally.programs, tally.skipped, tally.failures, tally.changed,
                       tally.proofs["proved"], tally.proofs["unproved"],
                       tally.transformations.total(), *(tally.transformations[n] for n in passes))
            table.add(tally.suite, tally.config, tally.mode, *(f"{n:,}" for n in figures))
        yield table
        table = Table(f"Cost of large functions (at most {BOUND:g} times stock's)",
                      ["shape", "configuration", "stock s", "plugin s", "time ratio", "stock MiB",
                       "plugin MiB", "memory ratio", "result"], 2)
        for growth in self.scaling:
            table.add(growth.shape, growth.config, *_cost_cells(growth),
                      FAILED if growth.failure else "ok")
        yield table


def describe(check: Check) -> str:
    return f"{check.suite}/{check.program}, {check.variant.config.name}, {check.variant.mode}"


def _cost_cells(growth: Growth) -> list[str]:
    stock, ours = growth.stock, growth.ours
    if not stock or not ours:
        return [NONE] * 6
    time, memory = ratios(stock, ours).values()
    return [f"{stock.seconds:.2f}", f"{ours.seconds:.2f}", f"{time:.2f}",
            str(stock.peak_kib // 1024), str(ours.peak_kib // 1024), f"{memory:.2f}"]
