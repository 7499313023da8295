"""Rewrites a linked program with BOLT, from a profile that BOLT's own instrumentation takes."""

import collections
import re
from collections.abc import Callable, Sequence
from pathlib import Path

from .. import process
from . import llvm, toolchain
from .linking import Layout

# BOLT splits functions itself, and needs the relocations.
GCC_FLAGS = ["-fno-reorder-blocks-and-partition"]
LINK_FLAGS = ["-Wl,-q"]
PROFILE = "bolt.fdata"
OPTIMISATIONS = ["--reorder-blocks=ext-tsp", "--reorder-functions=cdsort", "--split-functions",
                 "--split-all-cold", "--split-eh", "--lite=0"]
_PADDED_FUNCTIONS = 8
_WIDEST_PADDING = 512


def executable() -> str:
    path = llvm.tool("llvm-bolt", "bolt")
    llvm.require_library(Path(path).resolve().parents[1] / "lib" / "libbolt_rt_instr.a", "libbolt")
    return path


def _rewrite(program: Path, options: Sequence[str]) -> None:
    """A function that BOLT says it cannot move, as one with a computed goto, is left as it is."""
    original = program.rename(program.with_suffix(".linked"))
    command = [executable(), str(original), "-o", str(program), "--no-threads", *options]
    while True:
        outcome = process.run(command, limit=toolchain.COMPILE_LIMIT)
        named = re.search(r"in function (\S+)\. Consider adding", outcome.stderr)
        if outcome.ok or not named or (skip := f"--skip-funcs={re.escape(named[1])}") in command:
            break
        command.append(skip)
    outcome.check("BOLT")
    original.unlink()


def train(program: Path, profile: Path, run: Callable[[Path], object]) -> None:
    """Instrument `program`, `run` it, and delete it."""
    _rewrite(program, ["--instrument", f"--instrumentation-file={profile}"])
    run(program)
    program.unlink()


def _padding(profile: Path, layout: Layout) -> list[str]:
    """BOLT undoes the order of the link, so a layout pads the busiest functions instead."""
    counts: collections.Counter[str] = collections.Counter()
    for name, count in re.findall(r"^1 ([\w.]+)(?:/\S*)? .* (\d+)$", profile.read_text("latin-1"),
                                  re.MULTILINE):
        counts[name] += int(count)
    draws = layout.draws("bolt")
    return [f"--pad-funcs={re.escape(name)}(/.*)?:{draws.randrange(1, _WIDEST_PADDING)}"
            for name, _ in counts.most_common(_PADDED_FUNCTIONS)]


def optimise(program: Path, profile: Path, layout: Layout | None) -> None:
    _rewrite(program, [f"--data={profile}", *OPTIMISATIONS,
                       *(_padding(profile, layout) if layout else ())])
