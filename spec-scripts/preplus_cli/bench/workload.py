"""Workload files: what to compile, and the arguments of the two runs."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from .. import files, gcc_source
from ..errors import UserError

SHIPPED = Path(__file__).resolve().parents[2] / "workloads"
FILE_NAME = "workload.toml"
LANGUAGES = {
    "c": (".c",),
    "c++": (".cc", ".cpp", ".cxx", ".C"),
    "fortran": (".f", ".for", ".f90", ".f95", ".f03", ".f08", ".F", ".F90"),
}


@dataclass(frozen=True)
class Recipe:
    """The keys of a workload file."""

    sources: list[str]
    train: list[str]
    ref: list[str]
    name: str = ""
    description: str = ""
    validation: bool = False
    flags: list[str] = field(default_factory=list)
    libraries: list[str] = field(default_factory=list)
    inputs: list[str] = field(default_factory=list)
    outputs: list[str] = field(default_factory=list)
    packages: dict[str, str] = field(default_factory=dict)
    gcc_source: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Workload:
    path: Path
    recipe: Recipe

    @property
    def name(self) -> str:
        if self.recipe.name:
            return self.recipe.name
        return self.path.parent.name if self.path.name == FILE_NAME else self.path.stem


def language_of(source: str) -> str | None:
    return next((name for name, ends in LANGUAGES.items() if source.endswith(ends)), None)


def load(path: Path) -> Workload:
    """Read a workload file, or the one in a folder."""
    if path.is_dir():
        path /= FILE_NAME
    recipe = files.convert(Recipe, files.read_toml(path), path, unknown_keys=False)
    if not recipe.sources:
        raise UserError(f"{path}: sources: the list is empty")
    for index, source in enumerate(recipe.sources):
        if language_of(source) is None:
            raise UserError(f"{path}: sources[{index}]: '{source}' is not named as a C, C++ or "
                            "Fortran file")
    if recipe.train == recipe.ref:
        raise UserError(f"{path}: ref: the same as train; measure on another input")
    for key, value in vars(recipe).items():
        if isinstance(value, list) and not recipe.gcc_source and "{gcc}" in "".join(value):
            raise UserError(f"{path}: {key}: {{gcc}} needs a gcc_source list")
    return Workload(path.resolve(), recipe)


def shipped() -> list[Workload]:
    return [load(path) for path in sorted(SHIPPED.glob(f"*/{FILE_NAME}"))]


def select(own: Sequence[Path], only: Sequence[str], subset: str) -> list[Workload]:
    """The workloads named in `only` and the user's own; with neither, all the shipped ones."""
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
    chosen = [workload for workload in chosen
              if subset == "all" or workload.recipe.validation == (subset == "validation")]
    if not chosen:
        raise UserError(f"none of the chosen workloads is in the {subset} set")
    return chosen


def prepare(workloads: Sequence[Workload]) -> list[Workload]:
    """Check that all that the workloads need is here, and make their paths absolute."""
    absent = {package: workload.name for workload in workloads
              for package, proof in workload.recipe.packages.items() if not Path(proof).exists()}
    if absent:
        raise UserError(f"packages are missing for {', '.join(sorted(set(absent.values())))}: "
                        f"apt-get install {' '.join(absent)}")
    tree = None
    if any(workload.recipe.gcc_source for workload in workloads):
        tree = gcc_source.extract(part for workload in [*workloads, *shipped()]
                                  for part in workload.recipe.gcc_source)
    return [_resolve(workload, tree) for workload in workloads]


def _resolve(workload: Workload, tree: Path | None) -> Workload:
    recipe, folder = workload.recipe, workload.path.parent

    def expand(words: list[str]) -> list[str]:
        return [word.replace("{gcc}", str(tree)).replace("{dir}", str(folder)) for word in words]

    def existing(key: str, words: list[str]) -> list[str]:
        paths = [folder / word for word in expand(words)]
        for index, path in enumerate(paths):
            if not path.is_file():
                raise UserError(f"{workload.path}: {key}[{index}]: no such file: {path}")
        return [str(path) for path in paths]

    return Workload(workload.path, replace(
        recipe, sources=existing("sources", recipe.sources),
        inputs=existing("inputs", recipe.inputs), flags=expand(recipe.flags),
        libraries=expand(recipe.libraries), train=expand(recipe.train), ref=expand(recipe.ref)))
