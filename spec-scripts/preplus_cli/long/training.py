"""Stock GCC's part: each program's profile and right output, cached across plugin versions."""

import contextlib
import re
import shutil
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from .. import cache, files, process
from ..bench import toolchain
from ..errors import StepFailed
from .machine import Machine, capped
from .suites import Program

# Raise this when a change here alters what a cache entry holds.
_CACHE_VERSION = 3
_PREPROCESSED = {"c": ".i", "c++": ".ii"}
# A compiler's time limit, in units of a program's.
COMPILE_SLOWDOWN = 30


@dataclass(frozen=True)
class _Record:
    units: list[str]
    output_digests: list[str]
    skip: str | None


@dataclass(frozen=True)
class Training:
    program: Program
    flags: list[str]
    folder: Path
    units: list[str]  # Source files that include no other.
    output_digests: list[str]  # One for each of the program's runs.
    skip: str | None  # Why there is nothing to compare with.

    def compile_commands(self, flags: Sequence[str]) -> list[list[str]]:
        """Commands that make the assembly, in a folder that `lay_out` has filled."""
        return [[toolchain.driver(self.program.language), *self.flags, *flags, "-S", unit]
                for unit in self.units]

    @property
    def assembly(self) -> list[str]:
        return [f"{Path(unit).stem}.s" for unit in self.units]

    def link_command(self, flags: Sequence[str], output: str) -> list[str]:
        return [toolchain.driver(self.program.language), *self.flags, *flags, *self.assembly,
                "-lm", "-o", output]

    def lay_out(self, folder: Path) -> None:
        for path in (*(self.folder / unit for unit in self.units), *self.folder.glob("*.gcda")):
            shutil.copy(path, folder)

    @contextlib.contextmanager
    def workspace(self) -> Iterator[Path]:
        with tempfile.TemporaryDirectory(prefix="preplus-") as scratch:
            self.lay_out(Path(scratch))
            yield Path(scratch)


def _record(program: Program, flags: list[str], machine: Machine, limit: float,
            folder: Path) -> _Record:
    def gcc(*arguments: str | Path) -> None:
        process.run(capped([toolchain.driver(program.language), *flags, *arguments], flags),
                    cwd=folder, limit=limit * COMPILE_SLOWDOWN).check("the compiler")

    def write_units(*target: str) -> list[str]:
        units = []
        for source in program.sources:
            suffix = _PREPROCESSED.get(program.language)
            if suffix and re.search(rb"#\s*include", source.read_bytes()):
                units.append(source.stem + suffix)
                gcc(*target, "-E", source, "-o", units[-1])
            else:
                units.append(Path(shutil.copy(source, folder)).name)
        return units

    binary = folder / toolchain.PROGRAM
    try:
        units = write_units()
        # The empty -dumpdir names the counts as a compile with -S will look for them.
        gcc("-fprofile-generate", "-dumpdir", "", *units, "-lm", "-o", binary.name)
        digests = [machine.output_digest(binary, (), flags, program.train_limit or limit)]
        if machine.compile_only:
            write_units(*machine.compile_only)
        elif program.test_runs:
            # These take paths that stock GCC's optimisers also get wrong at times.
            gcc("-O0", *units, "-lm", "-o", binary.name)
            digests += (machine.output_digest(binary, arguments, flags, limit)
                        for arguments in program.test_runs)
        return _Record(units, digests, None)
    except StepFailed as error:
        return _Record([], [], f"under stock GCC, {error}")
    finally:
        binary.unlink(missing_ok=True)


def train(program: Program, base_flags: Sequence[str], machine: Machine, limit: float) -> Training:
    flags = [*base_flags, *program.flags]
    absent = next((f"{path.name} is missing" for path in program.sources if not path.is_file()),
                  None)
    if program.skip or absent:
        return Training(program, flags, Path(), [], [], program.skip or absent)
    key = cache.digest(_CACHE_VERSION, toolchain.identity(program.language), flags,
                       toolchain.named_files([*map(str, program.sources), *flags]),
                       program.train_limit or limit, program.test_runs, machine)
    folder = cache.entry("long-training", key, lambda empty: files.write_json(
        empty / "record.json", _record(program, flags, machine, limit, empty)))
    record = files.load(_Record, folder / "record.json")
    if machine.compile_only:
        # A function whose flow graph depends on the target goes without its profile.
        flags += [*machine.compile_only, "-Wno-coverage-mismatch"]
    return Training(program, flags, folder, record.units, record.output_digests, record.skip)
