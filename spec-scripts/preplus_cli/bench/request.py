"""One run of the benchmarks, here or on a cluster."""

import functools
import os
import platform
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

from .. import cache, progress, results
from ..cluster import client
from ..cluster.inputs import Inputs, Places, named_paths
from ..cluster.job import Site
from ..configs import Config
from ..errors import require_tool
from ..ia64 import compiler as ia64_compiler
from ..ia64.pipeline import Ia64Pipeline
from ..results import LeaveOut, WorkloadResult
from . import preparation, toolchain
from .journal import Journal
from .pipeline import Pipeline
from .suite import Suite
from .timing import Plan, Stopwatch
from .workload import Workload


@dataclass(frozen=True)
class Outcome:
    machine: str
    workloads: list[WorkloadResult]
    skipped: dict[str, str] = field(default_factory=dict)


def _machine() -> str:
    model = re.search(r"^model name\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.MULTILINE)
    return f"{model[1]}, {platform.machine()}" if model else platform.machine()


def require_tools(workloads: list[Workload], target: str) -> None:
    if target == results.HOST:
        require_tool("valgrind", "valgrind")
    for program, package in (("time", "time"), ("size", "binutils")):
        require_tool(program, package)
    for each in workloads:
        for language in toolchain.languages(each.recipe):
            toolchain.driver(language)


@dataclass(frozen=True)
class Request:
    configs: list[Config]
    flags: list[str]
    target: str
    plugin: Path | None
    timing: Plan
    limit: float
    traced: bool = False
    leave_out: LeaveOut | None = None

    def untimed(self) -> "Request":
        return replace(self, timing=replace(self.timing, runs=0, compile_runs=0), leave_out=None)

    def measure(self, workloads: list[Workload], out: Path, jobs: int,
                shown: progress.Progress) -> Outcome:
        journal = Journal(out / "unfinished.json")
        cross = ia64_compiler.installed() if self.target == results.IA64 else None
        ready, skipped = preparation.prepare(workloads)
        pipelines = [Ia64Pipeline(cross, each, self.flags, self.plugin, self.limit) if cross
                     else Pipeline(each, self.flags, self.plugin, self.limit) for each in ready]
        measured = Suite(self.configs, out, jobs, Stopwatch(self.timing, journal, shown), shown,
                         self.leave_out, self.traced).measure(pipelines)
        journal.discard()
        return Outcome(_machine(), measured, skipped)

    def spread(self, workloads: list[Workload], out: Path, scheduler: str,
               shown: progress.Progress) -> Outcome:
        """A workload is one job, so all its configurations are timed on one worker."""
        ready, skipped = preparation.prepare(workloads)
        inputs = Inputs.of(self._needs(ready))
        workloads = [each for each in workloads if each.name not in skipped]
        works = [functools.partial(self._on_worker, each) for each in workloads]
        shown.expect(len(works))
        done = {}
        for index, outcome in client.spread(scheduler, works, inputs, out, shown):
            done[index] = outcome
            skipped |= outcome.skipped
            shown.finish(f"{workloads[index].name}: measured on {outcome.machine}")
        return Outcome("; ".join(sorted({outcome.machine for outcome in done.values()})),
                       [each for index in sorted(done) for each in done[index].workloads], skipped)

    def _needs(self, workloads: list[Workload]) -> Iterator[Path]:
        yield from filter(None, [self.plugin])
        for config in self.configs:
            yield from named_paths([*self.flags, *config.flags, *config.settings])
        for each in workloads:
            recipe = each.recipe
            paths = [each.path, *named_paths([*recipe.flags, *recipe.libraries]),
                     *preparation.own_files(each, [*recipe.data, *recipe.configure, *recipe.build])]
            for flags in {(*self.flags, *config.flags) for config in self.configs
                          if not config.clang}:
                paths += map(Path, filter(os.path.isabs, toolchain.words_read(recipe, flags)))
            for path in named_paths([*recipe.train, *recipe.ref, recipe.train_stdin,
                                     recipe.ref_stdin, *recipe.environment.values()]):
                paths += [path, *path.rglob("*")]
            yield from (path for path in paths if not any(
                path.is_relative_to(cache.root() / kind) for kind in preparation.FETCHED))

    def _moved(self, places: Places) -> "Request":
        return replace(self, flags=places.words(self.flags),
                       plugin=self.plugin and places.path(self.plugin),
                       configs=[replace(each, flags=places.words(each.flags),
                                        settings=places.words(each.settings))
                                for each in self.configs])

    def _on_worker(self, original: Workload, site: Site) -> Outcome:
        moved = [Workload(site.places.path(original.path),
                          original.recipe.with_paths(site.places.word))]
        request = self._moved(site.places)
        require_tools(moved, self.target)
        untimed = request.untimed()
        with progress.show() as shown:
            with site.machine(alone=False):
                outcome = untimed.measure(moved, site.out, 1, shown)
            if request == untimed:
                return outcome
            with site.machine(alone=True):
                return request.measure(moved, site.out, 1, shown)
