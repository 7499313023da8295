"""Links objects for the simulator in spec-scripts/ia64-simulator, and runs them in it."""

import functools
import platform
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from .. import cache, process, templating
from ..bench import toolchain
from ..bench.execute import CACHEGRIND_SLOWDOWN, TOOL_FILE, Invocation
from ..errors import UserError
from . import estimate, listing
from .compiler import binutil
from .listing import Slot

SOURCES = Path(__file__).resolve().parents[2] / "ia64-simulator"
_SCRIPT = SOURCES / "program.ld"
# The section of the entry point and of a stub for each function of the C library.
_RUNTIME = ".runtime"
_STREAMS = ("stdin", "stdout", "stderr")


@dataclass
class Simulation:
    output_digest: str
    runs: list[estimate.Run]


@functools.cache
def executable() -> Path:
    if platform.machine() != "x86_64":
        raise UserError("the ia64 simulator needs an x86-64 host")
    sources = sorted(path for path in SOURCES.iterdir() if path.suffix in (".cc", ".h"))
    # The program finds its functions in the C library by name, as it runs.
    command: process.Command = [
        toolchain.driver("c++"), "-std=c++17", "-O2", "-o", "simulator",
        *(path for path in sources if path.suffix == ".cc"), "-Wl,--no-as-needed", "-lm"]
    return cache.entry(
        "ia64-simulator", cache.digest(list(map(cache.file_digest, sources))),
        lambda folder: process.run(command, cwd=folder, limit=toolchain.COMPILE_LIMIT).check(
            "building the simulator")) / "simulator"


def link_digest() -> str:
    """A key that changes with what `link` adds to the objects."""
    return cache.digest(cache.file_digest(_SCRIPT), _runtime(["function"]))


def _runtime(functions: Sequence[str]) -> str:
    return templating.render("ia64-runtime.s", section=_RUNTIME, functions=functions,
                             streams=_STREAMS)


def link(objects: Sequence[str], folder: Path) -> None:
    """Make PROGRAM in `folder`. Each undefined symbol is taken for a function of the C library."""
    def run(tool: str, *arguments: str | Path) -> str:
        return process.output_of([binutil(tool), *arguments], cwd=folder)

    run("ld", "-r", "-o", "whole.o", *objects)
    undefined = run("nm", "--undefined-only", "--just-symbols", "whole.o").split()
    functions = sorted({*undefined, "exit", "__preplus_streams"}.difference(_STREAMS))
    (folder / "runtime.s").write_text(_runtime(functions))
    run("as", "-o", "runtime.o", "runtime.s")
    run("ld", "-static", "-T", _SCRIPT, "-o", toolchain.PROGRAM, "whole.o", "runtime.o")
    for name in ("whole.o", "runtime.o", *objects):
        (folder / name).unlink()


def disassemble(program: Path) -> list[Slot]:
    return listing.parse(process.output_of(
        [binutil("objdump"), "-dz", "--no-show-raw-insn", program]).splitlines())


def _instructions(slots: Sequence[Slot]) -> Iterator[str]:
    """The lines that the simulator's program.h describes."""
    for slot in slots:
        if slot.section == _RUNTIME and slot.mnemonic == "break.m":
            yield f"{slot.address} 0 library {slot.function}\n"
        elif not slot.is_nop:
            operands = slot.operands.replace("=", " = ").replace(",", " ").replace("]", "")
            yield f"{slot.address} {slot.predicate} {slot.mnemonic} {operands}\n"


def simulate(program: Path, invocation: Invocation) -> Simulation:
    with tempfile.NamedTemporaryFile("w", prefix="preplus-") as instructions:
        instructions.writelines(_instructions(disassemble(program)))
        instructions.flush()
        run = invocation.run(program, [str(executable()), instructions.name, TOOL_FILE],
                             CACHEGRIND_SLOWDOWN)
    return Simulation(run.output_digest, estimate.parse_runs(run.tool_output))


def estimate_of(program: Path, simulation: Simulation) -> estimate.Estimate:
    """For the program's own code."""
    return estimate.estimate([slot for slot in disassemble(program) if slot.section != _RUNTIME],
                             simulation.runs)
