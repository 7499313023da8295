"""Runs a built workload: plainly, under cachegrind, or under perf."""

import collections
import hashlib
import re
import shutil
import tempfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from .. import cache, process, symbols
from ..errors import StepFailed, require_tool

CACHEGRIND_SLOWDOWN = 30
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

    def run(self, program: Path, tool: Sequence[str] = (), slowdown: int = 1) -> Run:
        """Run in an empty folder, under a name that is the same for every configuration."""
        with tempfile.TemporaryDirectory(prefix="preplus-") as scratch:
            folder = Path(scratch)
            (folder / "program").symlink_to(program)
            outcome = process.run([*tool, "./program", *self.arguments], cwd=folder,
                                  env=_ENVIRONMENT, limit=self.limit * slowdown).check(self.step)
            digests = [hashlib.sha256(outcome.stdout).hexdigest()]
            for name in self.outputs:
                if not (folder / name).is_file():
                    raise StepFailed(f"{self.step} did not write its output file {name}")
                digests.append(cache.file_digest(folder / name))
            return Run(cache.digest(digests), outcome.cpu_seconds,
                       (folder / TOOL_FILE).read_text(errors="replace") if tool else "")

    def count_instructions(self, program: Path) -> dict[str, int]:
        tool = [require_tool("valgrind", "valgrind"), "-q", "--tool=cachegrind", "--cache-sim=no",
                "--branch-sim=no", "--demangle=no", f"--cachegrind-out-file={TOOL_FILE}"]
        profile = self.run(program, tool, CACHEGRIND_SLOWDOWN).tool_output
        return parse_cachegrind(profile.splitlines())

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
