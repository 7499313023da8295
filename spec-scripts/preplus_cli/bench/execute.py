"""Runs a built workload: plainly, in turns with others, under valgrind, or under perf."""

import collections
import contextlib
import hashlib
import re
import shutil
import tempfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from .. import cache, process, symbols
from ..errors import StepFailed, require_tool
from . import tracing, turns

CACHEGRIND_SLOWDOWN = 30
_CALLGRIND_SLOWDOWN = 100
COUNTERS = ("cycles", "instructions", "branches", "branch-misses")
# The size of the environment moves the stack, and with it the instruction count.
_ENVIRONMENT = {"PATH": "/usr/bin:/bin", "LC_ALL": "C", "TZ": "UTC"}
TOOL_FILE = ".preplus-tool-output"


@dataclass(frozen=True)
class Run:
    output_digest: str
    cpu_seconds: float
    tool_output: str


@dataclass(frozen=True)
class Invocation:
    """One input of a workload."""

    step: str
    arguments: list[str]
    outputs: list[str]
    limit: float
    stdin: str = ""
    environment: Mapping[str, str] = field(default_factory=dict)
    ignore: Sequence[str] = ()  # Patterns for the parts of the output that vary.

    def with_environment(self, more: Mapping[str, str]) -> "Invocation":
        return replace(self, environment={**self.environment, **more})

    @contextlib.contextmanager
    def _folder(self, program: Path) -> Iterator[Path]:
        """Empty, but for the program under a name that is the same for every configuration."""
        with tempfile.TemporaryDirectory(prefix="preplus-") as scratch:
            Path(scratch, "program").symlink_to(program)
            yield Path(scratch)

    def _result(self, outcome: process.Outcome, folder: Path) -> Run:
        texts = [outcome.check(self.step).stdout]
        for name in self.outputs:
            if not (folder / name).is_file():
                raise StepFailed(f"{self.step} did not write its output file {name}")
            texts.append((folder / name).read_bytes())
        for pattern in self.ignore:
            texts = [re.sub(pattern.encode(), b"", text, flags=re.MULTILINE) for text in texts]
        report = folder / TOOL_FILE
        return Run(cache.digest([hashlib.sha256(text).hexdigest() for text in texts]),
                   outcome.cpu_seconds,
                   report.read_text(errors="replace") if report.exists() else "")

    def run(self, program: Path, tool: Sequence[str] = (), slowdown: int = 1) -> Run:
        with self._folder(program) as folder:
            return self._result(process.run(
                [*tool, "./program", *self.arguments], cwd=folder, stdin=self.stdin,
                env={**_ENVIRONMENT, **self.environment}, limit=self.limit * slowdown), folder)

    def run_in_turns(self, programs: Sequence[tuple[Path, Mapping[str, str]]],
                     turn: float) -> list[Run | StepFailed]:
        """Each program comes with more variables for its environment."""
        def result(outcome: process.Outcome, folder: Path) -> Run | StepFailed:
            try:
                return self._result(outcome, folder)
            except StepFailed as error:
                return error

        with contextlib.ExitStack() as stack:
            folders = [stack.enter_context(self._folder(program)) for program, _ in programs]
            launches = [process.Launch(["./program", *self.arguments], folder,
                                       {**_ENVIRONMENT, **self.environment, **more}, self.stdin)
                        for folder, (_, more) in zip(folders, programs)]
            runs = list(map(result, turns.run(launches, turn, self.limit), folders))
        return runs

    def _valgrind(self, program: Path, options: Sequence[str], slowdown: int) -> list[str]:
        tool = [require_tool("valgrind", "valgrind"), "-q", "--demangle=no", *options]
        return self.run(program, tool, slowdown).tool_output.splitlines()

    def count_instructions(self, program: Path) -> dict[str, int]:
        return parse_cachegrind(self._valgrind(
            program, ["--tool=cachegrind", "--cache-sim=no", "--branch-sim=no",
                      f"--cachegrind-out-file={TOOL_FILE}"], CACHEGRIND_SLOWDOWN))

    def trace(self, program: Path) -> tracing.Events:
        return tracing.parse(self._valgrind(
            program, [*tracing.OPTIONS, f"--callgrind-out-file={TOOL_FILE}"], _CALLGRIND_SLOWDOWN))

    def read_counters(self, program: Path) -> dict[str, int]:
        return parse_perf(self.run(program, _perf()).tool_output)


def parse_cachegrind(lines: Iterable[str]) -> dict[str, int]:
    """Executed instructions by symbol, the largest first."""
    counts: collections.Counter[str] = collections.Counter()
    function = "???"
    for line in lines:
        if line.startswith("fn="):
            function = symbols.function_of(line[3:])
        elif line[:1].isdigit():
            counts[function] += int(line.split()[1])
    return dict(counts.most_common())


def _perf() -> list[str]:
    events = ",".join(f"{name}:u" for name in COUNTERS)
    return [shutil.which("perf") or "perf", "stat", "-x,", "-e", events, "-o", TOOL_FILE, "--"]


def parse_perf(text: str) -> dict[str, int]:
    """The counters that have a value. A hybrid processor reports each once per kind of core."""
    counts: collections.Counter[str] = collections.Counter()
    for value, name in re.findall(r"^(\d+),[^,]*,(?:\w+/)?([\w-]+)", text, re.MULTILINE):
        counts[name] += int(value)
    return dict(counts)


def has_counters() -> bool:
    """Whether perf is installed and may read this processor's counters."""
    try:
        return bool(Invocation("perf", [], [], 60).read_counters(Path("/bin/true")))
    except (StepFailed, FileNotFoundError):
        return False
