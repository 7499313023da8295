"""Times the builds of a workload side by side, in rounds."""

import random
import tempfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from .. import cache
from ..errors import StepFailed
from ..progress import Progress
from .journal import Journal, Round
from .linking import Layout
from .pipeline import validate
from .subject import Subject
from .toolchain import PROGRAM

# Given a round's number and an order, the figures of each configuration that does not fail.
Sampler = Callable[[int, Sequence[str]], Iterator[tuple[str, list[float]]]]


@dataclass(frozen=True)
class Plan:
    runs: int
    compile_runs: int
    layouts: int | None  # None gives each round its own.
    turn: float

    def layout_of(self, number: int) -> int:
        return number % self.layouts if self.layouts else number


@dataclass
class Stopwatch:
    plan: Plan
    journal: Journal
    progress: Progress

    def _interleave(self, subject: Subject, what: str, count: int, sample: Sampler) -> list[Round]:
        """Take `count` rounds of one sample a configuration, each round in a new order."""
        key = cache.digest(what, subject.name, subject.pipeline.ref, self.plan.layouts,
                           [(name, each.program) for name, each in sorted(subject.builds.items())])
        rounds = self.journal.rounds(key)
        with self.progress.task(f"{subject.name}, {what}") as task:
            while len(rounds) < count and subject.builds:
                task.step(f"round {len(rounds) + 1} of {count}")
                order = sorted(subject.builds)
                random.Random(len(rounds)).shuffle(order)
                self.journal.add(key, dict(sample(len(rounds), order)))
            task.result = f"{min(len(rounds), count)} rounds"
        for name in list(subject.builds):
            if any(name not in samples for samples in rounds):
                subject.fail(name, f"failed while {what} was measured, before the interruption")
        return rounds[:count]

    def time_compiles(self, subject: Subject) -> None:
        def sample(number: int, order: Sequence[str]) -> Iterator[tuple[str, list[float]]]:
            for name in order:
                try:
                    cost = subject.pipeline.recompile(subject.builds[name])
                    yield name, [cost.seconds, cost.peak_kib]
                except StepFailed as error:
                    subject.fail(name, error)

        rounds = self._interleave(subject, "compile time", self.plan.compile_runs, sample)
        for name in subject.builds:
            measurement = subject.measurements[name]
            measurement.compile_seconds = [samples[name][0] for samples in rounds]
            measurement.compile_peak_kib = int(max(samples[name][1] for samples in rounds))

    def _lay_out(self, subject: Subject, name: str, number: int,
                 folder: Path) -> tuple[Path, dict[str, str]]:
        """A program and its environment. No two configurations share a draw, so that two builds
        of the same code differ as much as chance would have any two differ."""
        layout = Layout(f"{subject.name} {name} {self.plan.layout_of(number)}",
                        subject.pipeline.recipe.keep_link_order)
        program = folder / cache.digest(layout.seed if self.plan.layouts else name) / PROGRAM
        if not self.plan.layouts or not program.exists():
            program.parent.mkdir(exist_ok=True)
            subject.pipeline.lay_out(subject.builds[name], layout, program)
        return program, layout.environment

    def _run_round(self, subject: Subject, number: int, order: Sequence[str],
                   folder: Path) -> Iterator[tuple[str, list[float]]]:
        programs = {}
        for name in order:
            try:
                programs[name] = self._lay_out(subject, name, number, folder)
            except StepFailed as error:
                subject.fail(name, error)
        runs = subject.pipeline.ref.run_in_turns(list(programs.values()), self.plan.turn)
        for name, run in zip(programs, runs):
            try:
                if isinstance(run, StepFailed):
                    raise run
                validate(run.output_digest, subject.stock_output)
                yield name, [run.cpu_seconds]
            except StepFailed as error:
                subject.fail(name, f"in layout {self.plan.layout_of(number)}, {error}")

    def time_runs(self, subject: Subject) -> None:
        with tempfile.TemporaryDirectory(prefix="preplus-") as scratch:
            rounds = self._interleave(
                subject, "CPU time", self.plan.runs,
                lambda number, order: self._run_round(subject, number, order, Path(scratch)))
        for name in subject.builds:
            measurement = subject.measurements[name]
            measurement.cpu_seconds = [samples[name][0] for samples in rounds]
            measurement.layouts = list(map(self.plan.layout_of, range(len(rounds))))
