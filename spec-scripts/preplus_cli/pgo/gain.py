"""Measures the benchmark under each build, side by side, as docs/bench.md describes."""

import collections
import contextlib
import random
import tempfile
from collections.abc import Sequence
from pathlib import Path

from .. import cache, process, symbols
from ..bench import execute, toolchain, turns
from ..bench.linking import Layout
from ..errors import StepFailed, require_tool
from ..progress import Task
from . import outputs, relinking, shell
from .cycle import Commands, Variant
from .products import Stand
from .result import Figures

_SEVERAL_PROCESSORS = 1.3  # CPU time over that on the clock.


def _size(variant: Variant, shared: Sequence[str]) -> Figures:
    copies = [Path(variant.built.copies[path]) for path in shared]
    return Figures(digest=cache.digest(list(map(cache.file_digest, copies))),
                   text_bytes=sum(map(toolchain.text_bytes, copies)))


def obstacle_to_turns(command: str, variants: Sequence[Variant]) -> str | None:
    """Runs that take turns are under way at once, in one folder and on one processor."""
    if any(each.writes_files for each in variants):
        return "the benchmark writes files"
    if shell.has_background_job(command) or "timeout" in command.split():
        return "the benchmark starts a server, or goes by the clock"
    if any(each.cpu_seconds > _SEVERAL_PROCESSORS * each.seconds for each in variants):
        return "the benchmark uses several processors"
    return None


class Comparison:
    def __init__(self, commands: Commands, variants: Sequence[Variant], seen: outputs.Outputs,
                 no_turns: str | None) -> None:
        """`no_turns` says why the builds must run one after another, if they must."""
        self._commands, self._variants, self._outputs = commands, variants, seen
        shared = sorted(set.intersection(*(set(each.built.copies) for each in variants)))
        self.figures = {variant.name: _size(variant, shared) for variant in variants}
        self._no_turns = no_turns
        self._one_layout = next((
            f"the link of {path.name} cannot be repeated, or it was changed afterwards"
            for each in variants for path in each.ran if str(path) not in each.built.recipes), None)

    @property
    def seconds_a_round(self) -> float:
        return sum(each.seconds + sum(link.record.seconds for link in each.built.recipes.values())
                   for each in self._variants)

    @property
    def method(self) -> str:
        rounds = len(self.figures[self._variants[0].name].cpu_seconds)
        layouts = (f"All had one layout of the code, as {self._one_layout}; so the interval "
                   "leaves out the effect of layout, which can be 2%." if self._one_layout
                   else "Each linked every build again in a layout of its own.")
        order = (f"The builds ran one after another, as {self._no_turns}." if self._no_turns
                 else "The builds took turns on one processor.")
        return f"{rounds} round{'s' * (rounds != 1)} of CPU time. {layouts} {order}" * (rounds > 0)

    def _checked(self, outcome: process.Outcome, variant: Variant) -> process.Outcome:
        return shell.checked(outcome, f"the benchmark under {variant.name}", may_be_stopped=True)

    def _run(self, variant: Variant) -> process.Outcome:
        variant.built.put_back()
        return self._checked(shell.run(self._commands.bench, variant.env, self._commands.limit),
                             variant)

    def settle_outputs(self) -> None:
        """Where the first runs differ, run again to see whether that is chance. The timed runs
        cannot tell, as a change of layout could make a steady difference seem to vary."""
        first, *others = self._variants
        while (any(self._outputs.difference(first.name, each.name) for each in others)
               or self._outputs.difference(others[0].name, others[-1].name)):
            if min(self._outputs.runs.values()) >= outputs.ENOUGH_RUNS:
                return
            for variant in self._variants:
                outcome = self._run(variant)
                self._outputs.add(variant.name, outcome.stdout, outcome.status)

    def _programs(self, variant: Variant, seed: str, scratch: Path) -> dict[Path, Path]:
        programs = {path: Path(variant.built.copies[str(path)]) for path in variant.ran}
        for path in programs if not self._one_layout else ():
            programs[path] = scratch / cache.digest(variant.name, path)
            relinking.link(variant.built.recipes[str(path)], seed, programs[path],
                           self._commands.limit)
        return programs

    def _round(self, number: int, order: Sequence[Variant]) -> list[process.Outcome]:
        """The command names one path for all builds, so each is put there before its turn."""
        with contextlib.ExitStack() as stack:
            scratch = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="preplus-")))
            seeds = [f"{each.name} {number}" for each in order]
            stands = [Stand(self._programs(each, seed, scratch), stack)
                      for each, seed in zip(order, seeds)]
            envs = [{**each.env, **Layout(seed).environment} for each, seed in zip(order, seeds)]
            if self._no_turns:
                outcomes = []
                for stand, env in zip(stands, envs):
                    stand.put_in_place()
                    outcomes.append(shell.run(self._commands.bench, env, self._commands.limit))
            else:
                outcomes = turns.run([shell.launch(self._commands.bench, env) for env in envs],
                                     turns.DEFAULT_TURN, self._commands.limit,
                                     lambda index: stands[index].put_in_place())
        for outcome, variant in zip(outcomes, order):
            self._checked(outcome, variant)
        return outcomes

    def time(self, rounds: int, task: Task) -> None:
        """If the benchmark cannot bear turns or layouts, the timing starts again without."""
        number = 0
        while number < rounds:
            task.step(f"round {number + 1} of {rounds}")
            order = random.Random(number).sample(self._variants, len(self._variants))
            try:
                outcomes = self._round(number, order)
            except StepFailed:
                if not self._no_turns:
                    self._no_turns = "the benchmark failed when they took turns"
                elif not self._one_layout:
                    self._one_layout = "the link or the benchmark failed in another"
                else:
                    raise
                number = 0
                continue
            for variant, outcome in zip(order, outcomes):
                figures = self.figures[variant.name]
                figures.cpu_seconds[number:] = [outcome.cpu_seconds]
                figures.layouts = [] if self._one_layout else list(range(number + 1))
            number += 1
        task.result = f"{rounds} rounds"

    def count_instructions(self, task: Task) -> None:
        """Of every process that the benchmark starts."""
        for variant in self._variants:
            task.step(variant.name)
            variant.built.put_back()
            with tempfile.TemporaryDirectory(prefix="preplus-") as scratch:
                tool = [require_tool("valgrind", "valgrind"), "--tool=cachegrind", "--cache-sim=no",
                        "--demangle=no", "--trace-children=yes", f"--log-file={scratch}/%p",
                        f"--cachegrind-out-file={scratch}/%p.out"]
                shell.checked(process.run(
                    shell.launch(self._commands.bench, {}, tool).command, env=variant.env,
                    limit=self._commands.limit * execute.CACHEGRIND_SLOWDOWN),
                    "the benchmark under valgrind", may_be_stopped=True)
                counts: collections.Counter[str] = collections.Counter()
                for path in Path(scratch).glob("*.out"):
                    lines = path.read_text("latin-1").splitlines()
                    for symbol, count in execute.parse_cachegrind(lines).items():
                        counts[symbols.source_function(symbol)] += count
            self.figures[variant.name].instructions = counts.total()
            self.figures[variant.name].functions = dict(counts.most_common())
