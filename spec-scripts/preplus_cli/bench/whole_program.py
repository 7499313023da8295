"""Builds a whole program by its own build system, under compilers that add our flags."""

import os
import shlex
import shutil
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from .. import cache, process
from ..errors import StepFailed, require_tool
from . import linking, preparation, toolchain
from .toolchain import CompileCost, Compilers
from .workload import Workload, language_of

_NAMES = {"c": ("gcc", "cc"), "c++": ("g++", "c++"), "fortran": ("gfortran", "f77", "f95")}
_VARIABLES = {"CC": "gcc", "CXX": "g++", "FC": "gfortran", "F77": "gfortran"}
# It notes each command that may be a link, and the cost of all.
_WRAPPER = """#!/bin/sh
case " $* " in
  *" -c "*) ;;
  *) printf '%s\\0' {driver} "$PWD" "$@" > {log}/link-$$ ;;
esac
exec {time} -q -a -o {log}/costs -f '%U %S %M' {driver} "$@" {flags}
"""


@dataclass(frozen=True)
class _LinkCommand:
    driver: str
    folder: Path
    words: list[str]  # Without the output.


class WholeProgram:
    """Every build is made in one folder, in turn: a profile names its functions by the paths of
    their sources, and a configured tree is full of its own path."""

    # A build system also compiles files that the program does not use.
    profile_flags = ("-Wno-missing-profile",)

    def __init__(self, workload: Workload, compilers: Compilers) -> None:
        assert workload.source
        self._workload, self._compilers, self._source = workload, compilers, workload.source
        recipe = self._recipe = workload.recipe
        self._configured = cache.digest(preparation.commands_digest(workload, recipe.configure),
                                        compilers.identity(recipe), recipe.flags)
        self._site = cache.root() / "sites" / self._configured
        self._tree = self._site / "tree"

    def digest(self, flags: Sequence[str]) -> str:
        return cache.digest(self._configured, self._recipe.program, flags,
                            preparation.commands_digest(self._workload, self._recipe.build),
                            toolchain.named_files(flags))

    def object_folder(self, folder: Path) -> Path:
        return self._tree

    def _run(self, key: str, start: Path, flags: Sequence[str], counts: Path | None = None) -> str:
        """Run the commands under `key` in a copy of `start`. Returns their messages."""
        shutil.rmtree(self._site, ignore_errors=True)
        shutil.copytree(start, self._tree, symlinks=True)
        if counts:
            shutil.copytree(counts, self._tree, dirs_exist_ok=True)
        wrappers = self._site / "bin"
        wrappers.mkdir()
        for language in self._recipe.languages:
            script = _WRAPPER.format(
                driver=shlex.quote(self._compilers.driver(language)),
                log=shlex.quote(str(self._site)), time=shlex.quote(require_tool("time", "time")),
                flags=shlex.join(self._compilers.all_flags(self._recipe, ["-g0", *flags])))
            for name in _NAMES[language]:
                (wrappers / name).write_text(script)
                (wrappers / name).chmod(0o755)
        path = os.pathsep.join([str(wrappers), *os.get_exec_path()])
        return preparation.run_commands(self._workload, key, self._tree,
                                        {**_VARIABLES, "PATH": path})

    def _configure(self, folder: Path) -> None:
        self._run("configure", self._source.tree, [])
        self._tree.rename(folder / "tree")

    def build(self, flags: Sequence[str], folder: Path, counts: Path | None) -> CompileCost:
        """After a failure, the tree stays to be looked at."""
        with cache.locked(self._site):
            configured = cache.entry("configured", self._configured, self._configure)
            messages = self._run("build", configured / "tree", flags, counts)
            if counts and not any((self._tree / path.relative_to(counts)).with_suffix(".o").exists()
                                  for path in counts.rglob("*.gcda")):
                raise StepFailed(f"no object in {self._tree} is where it was in the instrumented "
                                 "build, so GCC found no profile")
            (folder / toolchain.MESSAGES).write_text(messages, "utf-8")
            self._record_link(self._link_command(), flags, folder)
            shutil.copy(self._tree / self._recipe.program, folder / toolchain.PROGRAM)
            rows = [line.split() for line in (self._site / "costs").read_text().splitlines()]
            shutil.rmtree(self._site)
        return toolchain.total([CompileCost(float(user) + float(system), int(peak))
                                for user, system, peak in rows])

    def _link_command(self) -> _LinkCommand:
        program = (self._tree / self._recipe.program).resolve()
        for log in sorted(self._site.glob("link-*"), key=os.path.getmtime, reverse=True):
            driver, folder, *words = os.fsdecode(log.read_bytes()).split("\0")[:-1]
            if "-o" in words[:-1] and program.is_file():
                at = words.index("-o")
                if Path(folder, words[at + 1]).resolve() == program:
                    return _LinkCommand(driver, Path(folder), words[:at] + words[at + 2:])
        raise StepFailed(f"no compiler of {', '.join(self._recipe.languages)} linked "
                         f"{self._recipe.program} in {self._tree}")

    def _linked_files(self, command: _LinkCommand, flags: Sequence[str],
                      scratch: Path) -> Iterator[tuple[Path, str]]:
        """What the linker reads from the tree: objects, and archives with each member used."""
        trace = process.run([command.driver, *command.words, *flags, "-Wl,-t,-t", "-o",
                             scratch / "program"], cwd=command.folder,
                            limit=toolchain.COMPILE_LIMIT).check("linking again").stdout
        for file, name in linking.traced_inputs(trace):
            path = (command.folder / file).resolve()
            if path.is_relative_to(self._tree.resolve()):
                yield path, name

    def _record_link(self, command: _LinkCommand, flags: Sequence[str], folder: Path) -> None:
        if source := next(filter(language_of, command.words), None):
            raise StepFailed(f"the link of {self._recipe.program} also compiles {source}; build "
                             "its objects first, so that they can be linked in other layouts")
        # With -flto, this second link must not add to the statistics.
        quiet = [flag for flag in flags if not flag.startswith("-fplugin")]
        objects: list[Path] = []
        replaced = set()
        with tempfile.TemporaryDirectory(dir=self._site) as scratch:
            for index, (path, member) in enumerate(self._linked_files(
                    command, self._compilers.all_flags(self._recipe, quiet), Path(scratch))):
                replaced |= {path, f"-l{path.stem.removeprefix('lib')}"}
                if member:
                    objects += linking.extract(path, member, Path(scratch, str(index)))
                elif path.suffix != ".a":
                    objects.append(path)
            linking.record(folder, command.driver, objects, [
                word for word in command.words
                if replaced.isdisjoint([word, (command.folder / word).resolve()])])
