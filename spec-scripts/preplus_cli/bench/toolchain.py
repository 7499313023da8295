"""The compilers, and the commands that build a workload with them."""

import functools
import os
import re
import tempfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from .. import cache, process
from ..compiler import system_headers
from ..errors import require_tool
from . import linking, llvm
from .workload import Recipe, language_of

PROGRAM = "program"
MESSAGES = "messages.txt"
COMPILE_LIMIT = 1800
_DRIVERS = {"c": "gcc", "c++": "g++", "fortran": "gfortran"}
_COMPILERS_PROPER = {"c": "cc1", "c++": "cc1plus", "fortran": "f951"}


@dataclass(frozen=True)
class CompileCost:
    seconds: float  # CPU time of all processes.
    peak_kib: int  # Resident memory of the largest process.


def driver_name(language: str) -> str:
    """The compiler for `language` that goes with TARGET_CC, as the plugin's Makefile reads it."""
    folder, name = os.path.split(os.environ.get("TARGET_CC") or "gcc")
    before, found, after = name.rpartition("gcc")
    wanted = _DRIVERS[language]
    if found:
        name = before + wanted + after
    elif language != "c":
        name = wanted
    return os.path.join(folder, name)


def driver(language: str) -> str:
    return os.path.abspath(require_tool(driver_name(language), _DRIVERS[language]))


def version_of(compiler: str | Path) -> str:
    return process.output_of([compiler, "--version"]).partition("\n")[0]


def version(language: str = "c") -> str:
    return version_of(driver(language))


def languages(recipe: Recipe) -> list[str]:
    used = {*recipe.languages, *map(language_of, recipe.sources)}
    return [language for language in _DRIVERS if language in used]


@functools.cache
def identity(language: str) -> str:
    """A key that changes with the compiler."""
    proper = process.output_of(
        [driver(language), f"-print-prog-name={_COMPILERS_PROPER[language]}"]).strip()
    return cache.digest(version(language), named_files([proper]))


def named_files(words: Iterable[str]) -> dict[str, str]:
    """The digest of each file that a word names by its absolute path, alone or after `=`."""
    paths = [path for word in words for path in (word, word.partition("=")[2])]
    return {path: cache.file_digest(Path(path)) for path in paths
            if os.path.isabs(path) and os.path.isfile(path)}


@dataclass(frozen=True)
class Compilers:
    """GCC's drivers, or Clang's."""

    clang: bool = False

    def driver(self, language: str) -> str:
        return llvm.driver(language) if self.clang else driver(language)

    def identity(self, recipe: Recipe) -> list[str]:
        return [version_of(self.driver(language)) if self.clang else identity(language)
                for language in languages(recipe)]

    def all_flags(self, recipe: Recipe, flags: Sequence[str]) -> list[str]:
        headers = () if self.clang else system_headers(driver(languages(recipe)[0]))
        return [*recipe.flags, *flags, *headers]


GCC = Compilers()


def words_read(recipe: Recipe, flags: Sequence[str], compilers: Compilers = GCC) -> list[str]:
    """The words of a build's commands, and every header that its sources include."""
    flags = compilers.all_flags(recipe, flags)
    read = [*recipe.sources, *recipe.inputs, *recipe.libraries, *flags]
    for language in ("c", "c++"):
        sources = [source for source in recipe.sources if language_of(source) == language]
        if sources:
            with tempfile.TemporaryDirectory() as empty:
                rules = process.run([compilers.driver(language), "-M", *flags, *sources],
                                    cwd=Path(empty), limit=COMPILE_LIMIT).check("preprocessing")
            read += [re.sub(r"\\([ #])", r"\1", word).replace("$$", "$")
                     for word in re.findall(r"(?:\\ |\S)+", os.fsdecode(rules.stdout))]
    return list(dict.fromkeys(read))


def source_digest(recipe: Recipe, flags: Sequence[str], compilers: Compilers = GCC) -> str:
    """A key for the compilers, the flags, the sources and their headers."""
    return cache.digest(compilers.identity(recipe), recipe.sources, recipe.flags, recipe.libraries,
                        flags, named_files(words_read(recipe, flags, compilers)))


def object_names(recipe: Recipe) -> list[str]:
    """One for each source. They also name the files of the profile."""
    return [f"{index}-{Path(source).stem}.o" for index, source in enumerate(recipe.sources)]


def build(recipe: Recipe, flags: Sequence[str], folder: Path,
          compilers: Compilers = GCC) -> CompileCost:
    """Compile and link PROGRAM in `folder`, where GCC also looks for the profile."""
    flags = compilers.all_flags(recipe, flags)
    objects = object_names(recipe)
    costs = [measured([compilers.driver(language_of(source) or "c"), *flags, "-c", source, "-o",
                       name], folder, f"compiling {Path(source).name}")
             for source, name in zip(recipe.sources, objects)]
    used = languages(recipe)
    linker = compilers.driver(used[-1])
    libraries = [*recipe.libraries, *(["-lstdc++"] if used[-2:] == ["c++", "fortran"] else [])]
    costs.append(measured([linker, *flags, *objects, *libraries, "-o", PROGRAM], folder, "linking"))
    linking.record(folder, linker, [folder / name for name in objects], libraries)
    for name in objects:
        (folder / name).unlink()
    return total(costs)


def total(costs: Sequence[CompileCost]) -> CompileCost:
    return CompileCost(sum(cost.seconds for cost in costs), max(cost.peak_kib for cost in costs))


def measured(command: list[str], folder: Path, step: str) -> CompileCost:
    """Run a compiler, and add its warnings to MESSAGES in `folder`."""
    # A child of this process would inherit Python's peak memory; a child of time(1) does not.
    peak = folder / "peak-memory"
    outcome = process.run([require_tool("time", "time"), "-f", "%M", "-o", peak.name, *command],
                          cwd=folder, limit=COMPILE_LIMIT).check(f"{step} in {folder}")
    with (folder / MESSAGES).open("a", encoding="utf-8") as messages:
        messages.write(outcome.stderr)
    return CompileCost(outcome.cpu_seconds, int(peak.read_text()))


def text_bytes(program: Path, size: str = "size") -> int:
    """The size of the machine code, without the constants and unwind tables."""
    table = process.output_of([require_tool(size, "binutils"), "-A", program])
    return sum(map(int, re.findall(r"^\.text\S*\s+(\d+)", table, re.MULTILINE)))
