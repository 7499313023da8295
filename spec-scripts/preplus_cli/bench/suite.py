"""Takes every workload through every configuration, then times them side by side."""

import re
import shutil
from dataclasses import dataclass
from pathlib import Path

from .. import process
from ..configs import STOCK, Config
from ..errors import StepFailed
from ..progress import Progress
from ..results import LeaveOut, WorkloadResult
from . import execute
from .pipeline import Pipeline, validate
from .subject import Subject
from .timing import Stopwatch


def file_name(name: str) -> str:
    """`name` as one component of a path. Different names stay different."""
    return re.sub(r"[%/\0]|^\.", lambda match: f"%{ord(match[0]):02X}", name)


@dataclass
class Suite:
    configs: list[Config]  # Stock is first.
    out: Path
    jobs: int
    stopwatch: Stopwatch
    progress: Progress
    leave_out: LeaveOut | None = None
    traced: bool = False

    def measure(self, pipelines: list[Pipeline]) -> list[WorkloadResult]:
        subjects = [Subject(pipeline) for pipeline in pipelines]
        plan = self.stopwatch.plan
        self.progress.expect(len(subjects) * (len(self.configs) + bool(plan.runs)
                                              + bool(plan.compile_runs) + bool(self.leave_out)))
        # Builds of one whole program wait for each other, so neighbours are of different ones.
        for configs in (self.configs[:1], self.configs[1:]):
            process.parallel_map(lambda pair: self._count(*pair), [
                (subject, config) for config in configs for subject in subjects], self.jobs)
        # Timing waits until nothing else of ours is running.
        counters = bool(plan.runs) and execute.has_counters()
        for subject in subjects:
            if self.leave_out:
                self._time_passes(subject, self.leave_out)
            if plan.compile_runs:
                self.stopwatch.time_compiles(subject)
            if plan.runs:
                self.stopwatch.time_runs(subject)
            if counters:
                self._read_counters(subject)
        return [subject.result(self.configs) for subject in subjects]

    def _count(self, subject: Subject, config: Config) -> None:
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
                measurement = pipeline.measure(build, self.traced)
                subject.measurements[config.name] = measurement
                measurement.binary = str(binary)
                subject.builds[config.name] = build
                task.result = (f"{measurement.estimated_cycles:,} cycles, estimated"
                               if measurement.estimated_cycles
                               else f"{measurement.instructions:,} instructions")
            except StepFailed as error:
                subject.fail(config.name, error)
                task.result = "skipped" if subject.measurements[config.name].skipped else "FAILED"

    def _time_passes(self, subject: Subject, study: LeaveOut) -> None:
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

    def _read_counters(self, subject: Subject) -> None:
        for name, build in list(subject.builds.items()):
            try:
                subject.measurements[name].counters = subject.pipeline.ref.read_counters(
                    build.program)
            except StepFailed as error:
                subject.fail(name, error)
