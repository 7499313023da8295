"""Compiles programs, and counts the applications and interactions that really occur."""

import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from .. import plugin_stats, process, progress
from ..bench import toolchain
from ..bench.workload import Workload, language_of
from .genesis import DISABLES, EFFECTS, ENABLES, Genesis

_FIELDS = {ENABLES: "enabled", DISABLES: "disabled"}


@dataclass(frozen=True)
class Program:
    name: str
    sources: list[str]  # In the order of their compiles, which Fortran's modules need.
    flags: list[str]

    @classmethod
    def of(cls, workload: Workload) -> "Program":
        return cls(workload.name, workload.recipe.sources, workload.recipe.flags)


@dataclass(frozen=True)
class Sighting:
    """The points of one transformation that another made or destroyed, in one function."""

    first: int
    second: int
    effect: str
    points: int
    unit: str
    function: str


@dataclass
class Observation:
    program: str
    applications: list[int]  # For each transformation.
    abandoned: int  # Searches that ran out of steps.
    sightings: list[Sighting]


def read(program: str, stats: Path, count: int) -> Observation:
    """Sum the statistics that `count` transformations wrote under `observe=on`."""
    seen = Observation(program, [0] * count, 0, [])
    for row in plugin_stats.read_folder(stats):
        if "applications" in row:
            seen.applications[row["step"]] += row["applications"]
            seen.abandoned += row["abandoned"]
        elif row["pass"] == "interaction":
            seen.sightings += [Sighting(row["step"], row["affected_step"], effect,
                                        row[_FIELDS[effect]], row["unit"], row["name"])
                               for effect in EFFECTS if row[_FIELDS[effect]]]
    return seen


def observe(genesis: Genesis, specifications: Sequence[str], programs: Sequence[Program],
            flags: Sequence[str], jobs: int) -> list[Observation]:
    """Run `specifications` in order on each program. Nothing is linked, or left behind."""
    def compile_all(program: Program) -> Observation:
        with shown.task(program.name), tempfile.TemporaryDirectory(prefix="preplus-") as scratch:
            stats = Path(scratch, "stats")
            loaded = genesis.flags(specifications, "observe=on", "details=off", f"stats={stats}")
            for index, source in enumerate(program.sources):
                language = language_of(source) or "c"
                modules = [f"-J{scratch}"] if language == "fortran" else []
                # With -flto a compile has no statistics.
                process.run([toolchain.driver(language), "-O2", *loaded, *program.flags, *flags,
                             "-fno-lto", *modules, "-S", source, "-o", f"{scratch}/{index}.s"],
                            limit=toolchain.COMPILE_LIMIT).check(f"compiling {source}")
            return read(program.name, stats, len(specifications))

    with progress.show() as shown:
        shown.expect(len(programs))
        return process.parallel_map(compile_all, programs, jobs)
