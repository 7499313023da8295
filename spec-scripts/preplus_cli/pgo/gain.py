"""Measures the benchmark under two builds, side by side."""

import collections
import hashlib
import random
import tempfile
from collections.abc import Sequence
from pathlib import Path

from .. import cache
from ..bench import execute, toolchain
from ..errors import require_tool
from ..progress import Progress
from ..results import Measurement
from .cycle import Commands, Variant


def _size(variant: Variant, shared: Sequence[Path]) -> Measurement:
    copies = [variant.programs.copies[path] for path in shared]
    return Measurement(binary_digest=cache.digest(list(map(cache.file_digest, copies))),
                       text_bytes=sum(map(toolchain.text_bytes, copies)))


def _instructions(counts: Path) -> int:
    return sum(execute.parse_cachegrind(counts.read_text("latin-1").splitlines()).values())


class Comparison:
    def __init__(self, commands: Commands, variants: Sequence[Variant], progress: Progress) -> None:
        self._commands, self._variants, self._progress = commands, variants, progress
        self._outputs: dict[str, set[bytes]] = collections.defaultdict(set)
        shared = sorted(set.intersection(*(set(each.programs.copies) for each in variants)))
        self.measurements = {variant.name: _size(variant, shared) for variant in variants}

    def time(self, rounds: int) -> None:
        with self._progress.task("CPU time") as task:
            for number in range(rounds):
                task.step(f"round {number + 1} of {rounds}")
                for variant in random.Random(number).sample(self._variants, len(self._variants)):
                    variant.programs.put_back()
                    outcome = self._commands.run(f"the benchmark under {variant.name}",
                                                 self._commands.bench, variant.env)
                    self.measurements[variant.name].cpu_seconds.append(outcome.cpu_seconds)
                    self._outputs[variant.name].add(hashlib.sha256(outcome.stdout).digest())
            task.result = f"{rounds} rounds"

    def count_instructions(self) -> None:
        """Of every process that the benchmark starts."""
        with self._progress.task("instructions") as task:
            for variant in self._variants:
                task.step(variant.name)
                variant.programs.put_back()
                with tempfile.TemporaryDirectory(prefix="preplus-") as scratch:
                    tool = [require_tool("valgrind", "valgrind"), "--tool=cachegrind",
                            "--cache-sim=no", "--trace-children=yes", f"--log-file={scratch}/%p",
                            f"--cachegrind-out-file={scratch}/%p.out"]
                    self._commands.run("the benchmark under valgrind", self._commands.bench,
                                       variant.env, tool, execute.CACHEGRIND_SLOWDOWN)
                    self.measurements[variant.name].instructions = sum(
                        map(_instructions, Path(scratch).glob("*.out")))

    def outputs_differ(self) -> bool:
        """Whether each build prints the same every time, and not what the other prints."""
        outputs = list(self._outputs.values())
        repeated = all(len(each.cpu_seconds) > 1 for each in self.measurements.values())
        return repeated and all(len(each) == 1 for each in outputs) and outputs[0] != outputs[-1]
