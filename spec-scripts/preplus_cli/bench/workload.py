"""Workload files: how to build a program, and the arguments of its two runs."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from .. import debian_source, files
from ..errors import UserError

SHIPPED = Path(__file__).resolve().parents[2] / "workloads"
FILE_NAME = "workload.toml"
LANGUAGES = {
    "c": (".c",),
    "c++": (".cc", ".cpp", ".cxx", ".C"),
    "fortran": (".f", ".for", ".f90", ".f95", ".f03", ".f08", ".F", ".F90"),
}
SUBSETS: dict[str, Callable[["Recipe"], bool]] = {
    "tuning": lambda recipe: not recipe.validation,
    "validation": lambda recipe: recipe.validation,
    "programs": lambda recipe: bool(recipe.debian_source),
    "libraries": lambda recipe: not recipe.debian_source,
    "all": lambda recipe: True,
}
_WHOLE_PROGRAM_KEYS = ("languages", "build", "program")


@dataclass(frozen=True)
class Recipe:
    """The keys of a workload file. It has either `sources` or `debian_source`."""

    train: list[str]
    ref: list[str]
    sources: list[str] = field(default_factory=list)
    name: str = ""
    description: str = ""
    validation: bool = False
    flags: list[str] = field(default_factory=list)
    libraries: list[str] = field(default_factory=list)
    inputs: list[str] = field(default_factory=list)
    outputs: list[str] = field(default_factory=list)
    packages: dict[str, str] = field(default_factory=dict)
    gcc_source: list[str] = field(default_factory=list)
    data: list[str] = field(default_factory=list)
    train_stdin: str = ""
    ref_stdin: str = ""
    environment: dict[str, str] = field(default_factory=dict)
    ignore: list[str] = field(default_factory=list)
    keep_link_order: bool = False
    debian_source: str = ""
    languages: list[str] = field(default_factory=list)
    configure: list[str] = field(default_factory=list)
    build: list[str] = field(default_factory=list)
    program: str = ""

    def with_paths(self, change: Callable[[str], str]) -> "Recipe":
        """With `change` applied to each word that may name a file."""
        def each(words: list[str]) -> list[str]:
            return list(map(change, words))

        return replace(
            self, sources=each(self.sources), inputs=each(self.inputs), flags=each(self.flags),
            libraries=each(self.libraries), train=each(self.train), ref=each(self.ref),
            train_stdin=change(self.train_stdin), ref_stdin=change(self.ref_stdin),
            environment={name: change(value) for name, value in self.environment.items()})


@dataclass(frozen=True)
class Workload:
    path: Path
    recipe: Recipe
    source: debian_source.Source | None = None  # Once it has been fetched.

    @property
    def name(self) -> str:
        if self.recipe.name:
            return self.recipe.name
        return self.path.parent.name if self.path.name == FILE_NAME else self.path.stem


def language_of(source: str) -> str | None:
    return next((name for name, ends in LANGUAGES.items() if source.endswith(ends)), None)


def _build_faults(recipe: Recipe) -> Iterator[tuple[str, str]]:
    """Each key that is wrong for the way that the program is built, and why."""
    if not recipe.debian_source:
        if not recipe.sources:
            yield "sources", "this key is missing, or its list is empty"
        for key in (*_WHOLE_PROGRAM_KEYS, "configure"):
            if getattr(recipe, key):
                yield key, "this key needs debian_source"
    elif not re.fullmatch(r"[a-z0-9][a-z0-9.+-]+", recipe.debian_source):
        yield "debian_source", f"'{recipe.debian_source}' is not the name of a package"
    else:
        for key in _WHOLE_PROGRAM_KEYS:
            if not getattr(recipe, key):
                yield key, "debian_source needs this key"
        for key in ("sources", "libraries"):
            if getattr(recipe, key):
                yield key, "with debian_source, the build commands name these"
    for index, source in enumerate(recipe.sources):
        if language_of(source) is None:
            yield f"sources[{index}]", f"'{source}' is not named as a C, C++ or Fortran file"
    for index, language in enumerate(recipe.languages):
        if language not in LANGUAGES:
            yield f"languages[{index}]", f"'{language}' is not one of {', '.join(LANGUAGES)}"


def _run_faults(recipe: Recipe) -> Iterator[tuple[str, str]]:
    if (recipe.train, recipe.train_stdin) == (recipe.ref, recipe.ref_stdin):
        yield "ref", "the same as train; measure on another input"
    for index, pattern in enumerate(recipe.ignore):
        try:
            re.compile(pattern.encode())
        except re.error as error:
            yield f"ignore[{index}]", f"not a regular expression: {error}"
    for place, needed in (("{gcc}", "gcc_source"), ("{source}/", "debian_source"),
                          ("{data}/", "data")):
        without = vars(recipe.with_paths(lambda word: word.replace(place, "")))
        for key, value in vars(recipe).items():
            if value != without[key] and not getattr(recipe, needed):
                yield key, f"{place} needs the key {needed}"


def load(path: Path) -> Workload:
    """Read a workload file, or the one in a folder."""
    if path.is_dir():
        path /= FILE_NAME
    recipe = files.convert(Recipe, files.read_toml(path), path, unknown_keys=False)
    for key, cause in (*_build_faults(recipe), *_run_faults(recipe)):
        raise UserError(f"{path}: {key}: {cause}")
    return Workload(path.resolve(), recipe)


def shipped() -> list[Workload]:
    return [load(path) for path in sorted(SHIPPED.glob(f"*/{FILE_NAME}"))]


def select(own: Sequence[Path], only: Sequence[str], *subsets: str) -> list[Workload]:
    """The workloads named in `only` and the user's own; with neither, all the shipped ones.
    Each of `subsets` narrows the choice."""
    chosen = [load(path) for path in own]
    names = [workload.name for workload in chosen]
    known = {workload.name: workload for workload in shipped()}
    for name in dict.fromkeys(only if only or own else known):
        if name in names:
            continue
        if name not in known:
            raise UserError(f"--only: no workload is named '{name}'; there are "
                            + ", ".join([*known, *names]))
        chosen.append(known[name])
    for workload in chosen:
        if names.count(workload.name) > 1:
            raise UserError(f"{workload.path}: name: two workloads are named '{workload.name}'")
    for subset in subsets:
        chosen = [workload for workload in chosen if SUBSETS[subset](workload.recipe)]
        if not chosen:
            raise UserError(f"none of the chosen workloads is in the {subset} set")
    return chosen
