"""Takes every workload through every configuration, then times them side by side."""

import random
import re
import shutil
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from .. import cache, process
from ..configs import STOCK, Config
from ..errors import StepFailed
from ..progress import Progress
from ..results import LeaveOut, Measurement, WorkloadResult
from . import execute
from .journal import Journal, Round
from .pipeline import Build, Pipeline, validate


def file_name(name: str) -> str:
    """`name` as one component of a path. Different names stay different."""
    return re.sub(r"[%/\0]|^\.", lambda match: f"%{ord(match[0]):02X}", name)


@dataclass
class _Subject:
    """A workload under measurement. `builds` has the configurations that have not failed."""

    pipeline: Pipeline
    stock_output: str = ""
    builds: dict[str, Build] = field(default_factory=dict)
    measurements: dict[str, Measurement] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return self.pipeline.workload.name

    def fail(self, config: str, cause: object) -> None:
        self.builds.pop(config, None)
        self.measurements[config] = Measurement(error=str(cause))


@dataclass
class Suite:
    configs: list[Config]  # Stock is first.
    out: Path
    jobs: int
    runs: int
    compile_runs: int
    journal: Journal
    progress: Progress
    leave_out: LeaveOut | None = None

    def measure(self, pipelines: list[Pipeline]) -> list[WorkloadResult]:
        subjects = [_Subject(pipeline) for pipeline in pipelines]
        self.progress.expect(len(subjects) * (len(self.configs) + bool(self.runs)
                                              + bool(self.compile_runs) + bool(self.leave_out)))
        for configs in (self.configs[:1], self.configs[1:]):
            process.parallel_map(lambda pair: self._count(*pair), [
                (subject, config) for subject in subjects for config in configs], self.jobs)
        # Timing waits until nothing else of ours is running.
        counters = bool(self.runs) and execute.has_counters()
        for subject in subjects:
            if self.leave_out:
                self._time_passes(subject, self.leave_out)
            if self.compile_runs:
                self._time_compiles(subject)
            if self.runs:
                self._time_runs(subject, counters)
        return [WorkloadResult(subject.name, subject.pipeline.recipe.description,
                               subject.pipeline.recipe.validation,
                               {config.name: subject.measurements[config.name]
                                for config in self.configs}) for subject in subjects]

    def _count(self, subject: _Subject, config: Config) -> None:
        pipeline = subject.pipeline
        binary = Path("bin", file_name(config.name), file_name(subject.name))
        (self.out / binary).parent.mkdir(parents=True, exist_ok=True)
        (self.out / binary).unlink(missing_ok=True)
        with self.progress.task(f"{subject.name}, {config.name}") as task:
            try:
                if config.name != STOCK and STOCK not in subject.builds:
                    raise StepFailed("not measured, because stock failed")
                task.step("training")
                profile = pipeline.profile(config)
                task.step("compiling")
                build = pipeline.build(config, profile)
                shutil.copy(build.program, self.out / binary)
                task.step("validating")
                if config.name == STOCK:
                    subject.stock_output = pipeline.output_digest(build)
                validate(pipeline.output_digest(build), subject.stock_output)
                task.step("counting instructions")
                measurement = subject.measurements[config.name] = pipeline.measure(build)
                measurement.binary = str(binary)
                subject.builds[config.name] = build
                task.result = (f"{measurement.estimated_cycles:,} cycles, estimated"
                               if measurement.estimated_cycles
                               else f"{measurement.instructions:,} instructions")
            except StepFailed as error:
                subject.fail(config.name, error)
                task.result = "FAILED"

    def _interleave(self, subject: _Subject, what: str, count: int,
                    sample: Callable[[Build], list[float]]) -> list[Round]:
        """Take `count` rounds of one sample a configuration, each round in a new order."""
        key = cache.digest(what, subject.name, subject.pipeline.recipe.ref,
                           [(name, build.folder) for name, build in sorted(subject.builds.items())])
        rounds = self.journal.rounds(key)
        with self.progress.task(f"{subject.name}, {what}") as task:
            while len(rounds) < count and subject.builds:
                task.step(f"round {len(rounds) + 1} of {count}")
                order = sorted(subject.builds)
                random.Random(len(rounds)).shuffle(order)
                samples = {}
                for name in order:
                    try:
                        samples[name] = sample(subject.builds[name])
                    except StepFailed as error:
                        subject.fail(name, error)
                self.journal.add(key, samples)
            task.result = f"{min(len(rounds), count)} rounds"
        for name in list(subject.builds):
            if any(name not in samples for samples in rounds):
                subject.fail(name, f"failed while {what} was measured, before the interruption")
        return rounds[:count]

    def _time_passes(self, subject: _Subject, study: LeaveOut) -> None:
        for name in study.added:  # These are counted, and never timed.
            subject.builds.pop(name, None)
        with self.progress.task(f"{subject.name}, compile time by pass") as task:
            task.result = "not measured"
            if build := subject.builds.get(study.config):
                measurement = subject.measurements[study.config]
                try:
                    measurement.timed_seconds, measurement.pass_seconds = (
                        subject.pipeline.time_passes(build))
                    task.result = f"{measurement.timed_seconds:.1f} s"
                except StepFailed as error:
                    subject.fail(study.config, error)

    def _time_compiles(self, subject: _Subject) -> None:
        def sample(build: Build) -> list[float]:
            cost = subject.pipeline.recompile(build)
            return [cost.seconds, cost.peak_kib]

        rounds = self._interleave(subject, "compile time", self.compile_runs, sample)
        for name in subject.builds:
            measurement = subject.measurements[name]
            measurement.compile_seconds = [samples[name][0] for samples in rounds]
            measurement.compile_peak_kib = int(max(samples[name][1] for samples in rounds))

    def _time_runs(self, subject: _Subject, counters: bool) -> None:
        ref = subject.pipeline.ref
        warmed: set[Path] = set()

        def sample(build: Build) -> list[float]:
            if build.program not in warmed:
                warmed.add(build.program)
                ref.run(build.program)
            run = ref.run(build.program)
            validate(run.output_digest, subject.stock_output)
            return [run.cpu_seconds]

        rounds = self._interleave(subject, "CPU time", self.runs, sample)
        for name, build in list(subject.builds.items()):
            measurement = subject.measurements[name]
            measurement.cpu_seconds = [samples[name][0] for samples in rounds]
            try:
                measurement.counters = ref.read_counters(build.program) if counters else {}
            except StepFailed as error:
                subject.fail(name, error)
