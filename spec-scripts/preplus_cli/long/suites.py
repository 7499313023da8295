"""The programs to check: GCC's run tests, Csmith's programs, scenarios, and large functions."""

import functools
import random
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from pathlib import Path

from .. import cache, compiler, gcc_source, process
from ..bench import toolchain
from ..errors import UserError, require_tool
from . import directives, scenarios, shapes

CSMITH = "csmith"
SCENARIOS = "scenarios"
SCALING = "scaling"
_CSMITH_HEADERS = Path("/usr/include/csmith")
_CSMITH_TRIES = 20
# Csmith's programs end within milliseconds, or all but never.
_CSMITH_SECONDS = 1.0


@dataclass(frozen=True)
class Program:
    name: str
    language: str
    sources: list[Path]
    flags: list[str] = field(default_factory=list)
    skip: str | None = None
    train_limit: float | None = None  # In place of the usual time limit.
    # The arguments of each run but the one that trains, which has none.
    test_runs: list[list[str]] = field(default_factory=list)
    same_messages: bool = False  # Whether the compiler must say just what stock says.

    @property
    def runs(self) -> list[list[str]]:
        return [[], *self.test_runs]


@dataclass(frozen=True)
class Case:
    """One place in a suite. The first of its candidates that stock GCC can run fills it."""

    suite: str
    name: str
    candidates: Callable[[], Iterable[Program]]


@dataclass(frozen=True)
class Choice:
    """Which programs to take."""

    seed: int
    sample: int | None
    patterns: list[str]
    flags: list[str]
    csmith_programs: int
    csmith_options: list[str]
    scale: int
    scenarios: int  # Of each kind.


@dataclass(frozen=True)
class _Torture:
    folder: str
    language: str
    patterns: tuple[str, ...]
    runs_by_default: bool


_TORTURE = {
    "c-torture": _Torture("gcc.c-torture/execute", "c", ("*.c", "*/*.c"), True),
    "gcc.dg": _Torture("gcc.dg/torture", "c", ("*.c", "*/*.c"), False),
    "g++.dg": _Torture("g++.dg/torture", "c++", ("*.C", "*/*.C"), False),
    "fortran": _Torture("gfortran.fortran-torture/execute", "fortran", ("*.[fF]*",), True),
}
# What the .exp files of these subfolders add.
_FOLDER_FLAGS = {
    "ieee": ["-fno-inline"],
    "builtins": ["-fno-tree-dse", "-fno-tree-loop-distribute-patterns", "-fno-tracer",
                 "-fno-ipa-ra", "-fno-inline-functions"],
}
NAMES = (*_TORTURE, CSMITH, SCENARIOS, SCALING)


def language(suite: str) -> str:
    """For a suite that has C and C++, the one whose compiler may be missing."""
    return _TORTURE[suite].language if suite in _TORTURE else "c++" if suite == SCENARIOS else "c"


def _triplet() -> str:
    """The target, with the vendor that Debian leaves out and the tests' patterns expect."""
    parts = process.output_of([toolchain.driver("c"), "-dumpmachine"]).strip().split("-")
    return "-".join(parts if len(parts) > 3 else [parts[0], "pc", *parts[1:]])


def _dialect(language: str) -> list[str]:
    """The tests are GCC 12's, and later versions reject by default what many of them do."""
    if compiler.find(toolchain.driver("c")).major < 14:
        return []
    return {"c": ["-std=gnu17", "-fpermissive"], "c++": ["-std=gnu++17"]}.get(language, [])


def _torture(suite: str, choice: Choice) -> Iterator[Case]:
    kind = _TORTURE[suite]
    top = gcc_source.extract(["gcc/testsuite"]) / "gcc/testsuite" / kind.folder
    triplet, dialect = _triplet(), _dialect(kind.language)
    for path in sorted(path for pattern in kind.patterns for path in top.glob(pattern)):
        asked = directives.read(path.read_text("latin-1"), triplet, choice.flags)
        if path.parent.name == "builtins":
            if path.stem.endswith("-lib"):
                continue
            asked.sources += [f"{path.stem}-lib.c", "lib/main.c"]
        if asked.action == "run" or (kind.runs_by_default and not asked.action):
            flags = [*dialect, *_FOLDER_FLAGS.get(path.parent.name, []), *asked.flags]
            program = Program(str(path.relative_to(top)), kind.language,
                              [path, *(path.parent / name for name in asked.sources)],
                              flags, asked.skip)
            yield Case(suite, program.name, [program].copy)


def _csmith(choice: Choice) -> Iterator[Case]:
    tool = require_tool("csmith", "csmith")
    if not (_CSMITH_HEADERS / "csmith.h").is_file():
        raise UserError("Csmith's headers are not installed: apt-get install libcsmith-dev")
    identity = cache.file_digest(Path(tool))

    def generate(seed: int) -> Program:
        name = f"seed-{seed}.c"
        arguments = [*choice.csmith_options, "--seed", str(seed), "--output", name]
        folder = cache.entry("long-sources", cache.digest(identity, arguments), lambda empty: (
            process.run([tool, *arguments], cwd=empty, limit=600).check("csmith")))
        return Program(name, "c", [folder / name], [f"-I{_CSMITH_HEADERS}"],
                       train_limit=_CSMITH_SECONDS)

    def candidates(number: int) -> Iterator[Program]:
        chance = random.Random(f"{choice.seed} {number}")
        return (generate(chance.getrandbits(31)) for _ in range(_CSMITH_TRIES))

    for number in range(1, choice.csmith_programs + 1):
        yield Case(CSMITH, str(number), functools.partial(candidates, number))


def _stored(name: str, text: str) -> Path:
    return cache.entry("long-sources", cache.digest(name, text),
                       lambda empty: (empty / name).write_text(text)) / name


def _scenarios(choice: Choice) -> Iterator[Case]:
    def candidates(kind: str, number: int) -> Iterator[Program]:
        scenario = scenarios.generate(kind, number, choice.seed)
        name = f"{kind}-{number}.{'c' if scenario.language == 'c' else 'cc'}"
        yield Program(name, scenario.language, [_stored(name, scenario.text())],
                      ["-Wall", *scenario.flags], test_runs=[[scenarios.TEST_ARGUMENT]],
                      same_messages=scenario.same_messages)

    for kind in scenarios.KINDS:
        for number in range(1, choice.scenarios + 1):
            yield Case(SCENARIOS, f"{kind}-{number}", functools.partial(candidates, kind, number))


def _scaling(choice: Choice) -> Iterator[Case]:
    def candidates(shape: str) -> Iterator[Program]:
        name, text = f"{shape}.c", shapes.source(shape, choice.scale, choice.seed)
        yield Program(name, "c", [_stored(name, text)])

    for shape in shapes.SHAPES:
        yield Case(SCALING, shape, functools.partial(candidates, shape))


def cases(suite: str, choice: Choice) -> list[Case]:
    """The chosen cases of `suite`. With one seed, a larger sample holds a smaller one."""
    generators = {CSMITH: _csmith, SCENARIOS: _scenarios, SCALING: _scaling}
    every = generators[suite](choice) if suite in generators else _torture(suite, choice)
    chosen = [case for case in every
              if any(fnmatchcase(case.name, pattern) for pattern in choice.patterns or ["*"])]
    # Also spreads each family of slow tests over the run.
    chosen.sort(key=lambda case: cache.digest(choice.seed, suite, case.name))
    return chosen[:choice.sample]
