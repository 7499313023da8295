"""Links a project's program again in other layouts, from the link that the wrapper kept."""

import os
import re
import shutil
import tempfile
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from .. import cache, files, process
from ..bench import linking
from ..errors import StepFailed
from ..wrapper import linker
from .products import date_of

_OBJECTS = ""  # Stands for them in a command.
# Constructors run in the order of the link, and with -flto the objects are not the final ones.
_ORDER_MATTERS = re.compile(rb"\.init_array|\.ctors|\.gnu\.lto_")


@dataclass(frozen=True)
class Recipe:
    record: linker.Record
    objects: list[str]
    keep_order: bool


def _link(record: linker.Record, words: Iterable[str | Path], output: Path,
          limit: float) -> process.Outcome:
    """Of two outputs, the linker takes the last."""
    resolution = f"-fresolution={output}.res"
    command = [word.partition("-fresolution=")[0] + resolution
               if isinstance(word, str) and "-fresolution=" in word else word for word in words]
    return process.run([*command, "-o", output], cwd=Path(record.folder), limit=limit,
                       env={**os.environ, **record.variables}).check("linking again")


def _recipe(record: linker.Record, since: int, folder: Path, limit: float) -> Recipe:
    """The members of the project's own archives become objects like the others."""
    trace = _link(record, [*record.command, "-t", "-t"], folder / "traced", limit).stdout
    (folder / "traced").unlink()
    objects = [word for word in record.command[1:] if linker.is_own_object(word)]
    given = set(objects)
    archives = set()
    for name, member in linking.traced_inputs(trace):
        path = Path(record.folder, name).resolve()
        if name in given or (date_of(path) or 0) < since:
            continue
        if path.suffix == ".a":
            archives |= {path, f"-l{path.stem.removeprefix('lib')}"}
        own = folder / f"member-{len(objects)}"
        if member:
            objects += map(str, linking.extract(path, member, own))
        elif linker.is_own_object(name):  # Those of a thin archive come as files.
            objects.append(str(shutil.copy(path, own.with_suffix(".o"))))
    words = [_OBJECTS if word in given or not archives.isdisjoint(
        [word, Path(record.folder, word).resolve()]) else word for word in record.command]
    if _OBJECTS not in words:
        raise StepFailed("its link names no object")
    first = words.index(_OBJECTS)
    words[first + 1:] = [word for word in words[first + 1:] if word != _OBJECTS]
    copies = [str(shutil.copy(name, folder)) if name in given else name for name in objects]
    return Recipe(replace(record, command=words), copies,
                  any(_ORDER_MATTERS.search(Path(name).read_bytes()) for name in copies))


def recipes(programs: Iterable[Path], links: Path, since: int, folder: Path,
            limit: float) -> dict[str, Recipe]:
    """For those programs that are as the linker left them, and whose links can be repeated."""
    records = {record.digest: record for record in (
        files.load(linker.Record, path) for path in links.glob(f"*/{linker.RECORD}"))}
    found = {}
    for program in programs:
        if record := records.get(cache.file_digest(program)):
            try:
                found[str(program)] = _recipe(record, since,
                                              Path(tempfile.mkdtemp(dir=folder)), limit)
            except (StepFailed, OSError):
                continue
    return found


def link(recipe: Recipe, seed: str, output: Path, limit: float) -> None:
    arranged = linking.Layout(seed, recipe.keep_order).arrange(list(map(Path, recipe.objects)))
    at = recipe.record.command.index(_OBJECTS)
    _link(recipe.record, [*recipe.record.command[:at], *arranged, *recipe.record.command[at + 1:]],
          output, limit)
