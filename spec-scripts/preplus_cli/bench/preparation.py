"""Gets what workloads need, and makes their paths absolute."""

import glob
import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from .. import cache, debian_source, gcc_source, process
from ..errors import Unavailable, UserError
from . import toolchain
from .workload import Workload, shipped

DATA_KIND = "data"
# Folders of the cache that each machine fills for itself.
FETCHED = ("gcc-source", debian_source.CACHE_KIND, DATA_KIND)


def prepare(workloads: Sequence[Workload]) -> tuple[list[Workload], dict[str, str]]:
    """The workloads that are ready, and why each of the others is skipped. Only a whole program
    is ever skipped: the rest need nothing but what the user can install."""
    listed = [each for each in workloads if not each.recipe.debian_source]
    if lacking := [each for each in listed if _absent_packages([each])]:
        raise UserError(f"packages are missing for {', '.join(sorted(w.name for w in lacking))}: "
                        f"apt-get install {_absent_packages(lacking)}")
    places = {}
    if any(each.recipe.gcc_source for each in workloads):
        places["gcc"] = gcc_source.extract(part for each in [*workloads, *shipped()]
                                           for part in each.recipe.gcc_source)
    ready, skipped = [], {}
    for each in workloads:
        try:
            ready.append(_resolve(_fetched(each), places))
        except Unavailable as reason:
            skipped[each.name] = str(reason)
    return ready, skipped


def _absent_packages(workloads: Sequence[Workload]) -> str:
    return " ".join({package: None for each in workloads
                     for package, proof in each.recipe.packages.items()
                     if not Path(proof).exists()})


def _fetched(workload: Workload) -> Workload:
    if not workload.recipe.debian_source:
        return workload
    if absent := _absent_packages([workload]):
        raise Unavailable(f"packages are missing: apt-get install {absent}")
    return replace(workload, source=debian_source.fetch(workload.recipe.debian_source))


def _matches(word: str, folder: Path, places: Mapping[str, Path]) -> list[str]:
    """The files that a glob matches, in order. The places' own names are no patterns."""
    if not glob.has_magic(word) or (folder / _placed(word, places)).exists():
        return []
    pattern = _placed(word, {name: Path(glob.escape(str(path))) for name, path in places.items()})
    return sorted(str(folder / name) for name in glob.glob(pattern, root_dir=folder, recursive=True)
                  if (folder / name).is_file())


def _placed(word: str, places: Mapping[str, Path]) -> str:
    return re.sub(r"\{(\w+)\}", lambda match: str(places.get(match[1], match[0])), word)


def own_files(workload: Workload, commands: Sequence[str]) -> list[Path]:
    """What shell commands are taken to read of the workload's."""
    if not any("WORKLOAD" in command for command in commands):
        return []
    folder = workload.path.parent
    inputs = [folder / name for word in workload.recipe.inputs
              for name in _matches(word, folder, {"dir": folder}) or [word]]
    return [path for path in [*sorted(folder.iterdir()), *inputs]
            if path.is_file() and path != workload.path]


def commands_digest(workload: Workload, commands: Sequence[str]) -> str:
    return cache.digest(commands, workload.source and workload.source.package,
                        list(map(cache.file_digest, own_files(workload, commands))))


def run_commands(workload: Workload, key: str, folder: Path, env: Mapping[str, str]) -> str:
    """Run the shell commands under `key` in `folder`, and return their messages."""
    # The workload's make is no part of one that started this command.
    inherited = {name: value for name, value in os.environ.items()
                 if name in ("PATH", "HOME", "TMPDIR", "LD_LIBRARY_PATH")}
    env = {**inherited, "LC_ALL": "C", "PYTHONDONTWRITEBYTECODE": "1",
           "WORKLOAD": str(workload.path.parent),
           "SOURCE": str(workload.source.tree) if workload.source else "", **env}
    return "".join(process.run(["sh", "-ec", command], cwd=folder, env=env,
                               limit=toolchain.COMPILE_LIMIT)
                   .check(f"{workload.name}'s {key}[{index}], in {folder},").stderr
                   for index, command in enumerate(getattr(workload.recipe, key)))


def _resolve(workload: Workload, shared: Mapping[str, Path]) -> Workload:
    folder = workload.path.parent
    places = {**shared, "dir": folder}
    if workload.source:
        places["source"] = workload.source.tree
    if workload.recipe.data:
        places["data"] = cache.entry(DATA_KIND, commands_digest(workload, workload.recipe.data),
                                     lambda empty: run_commands(workload, "data", empty, {}))

    def existing(key: str, word: str) -> str:
        if word and not (folder / word).is_file():
            raise UserError(f"{workload.path}: {key}: no such file: {folder / word}")
        return word and str(folder / word)

    def all_existing(key: str, words: list[str]) -> list[str]:
        """A file that was named before keeps its place, so a glob can stand for the rest."""
        return list(dict.fromkeys(
            name for index, word in enumerate(words) for name in _matches(word, folder, places)
            or [existing(f"{key}[{index}]", _placed(word, places))]))

    def arguments(words: list[str]) -> list[str]:
        """Only a word that starts with a place is surely a path."""
        return [name for word in words
                for name in word.startswith(tuple(f"{{{place}}}/" for place in places))
                and _matches(word, folder, places) or [_placed(word, places)]]

    given = workload.recipe
    recipe = given.with_paths(lambda word: _placed(word, places))
    return replace(workload, recipe=replace(
        recipe, sources=all_existing("sources", given.sources),
        inputs=all_existing("inputs", given.inputs),
        train=arguments(given.train), ref=arguments(given.ref),
        train_stdin=existing("train_stdin", recipe.train_stdin),
        ref_stdin=existing("ref_stdin", recipe.ref_stdin)))
