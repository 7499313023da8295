"""The folder of a profile; see docs/formats.md.

GCC's counts know a function only by a number, which for a static function changes with the paths
of its source and object. So each compile of the instrumented build leaves a description of its
unit, which names the functions.
"""

import collections
import functools
import os
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path, PurePath

from .. import cache, files
from ..errors import UserError
from . import arithmetic, gcov

FORMAT = 1
MANIFEST = "profile.json"
UNITS = "units"
_IGNORE_FILE = ".gitignore"
_IGNORE_NOTHING = ("# Projects ignore *.gcda and folders such as build, but these are meant to be "
                   "committed.\n!*.gcda\n!*.json\n!*/\n")


@dataclass(frozen=True)
class Signature:
    ident: int
    graph_checksum: int


@dataclass(frozen=True)
class Unit:
    source: str  # Absolute, where it was compiled.
    output: str  # Likewise, and without its suffix.
    counts: str  # The name that GCC gives its counts, within the folder.
    source_digest: str
    macros_digest: str
    functions: dict[str, Signature]  # By symbol.

    @property
    def key(self) -> str:
        return f"{stem(self.source)}.{cache.digest(self.counts)[:12]}"


@dataclass(frozen=True)
class _Manifest:
    format: int


def stem(source: str) -> str:
    return PurePath(source).stem[:50]


def is_profile(folder: Path) -> bool:
    return (folder / MANIFEST).is_file()


def count_files(folder: Path) -> Iterator[Path]:
    for parent, children, names in os.walk(folder):
        children.sort()
        yield from (Path(parent, name) for name in sorted(names) if name.endswith(".gcda"))


def create(folder: Path) -> None:
    """Make `folder` a profile, unless it is one. Many compiles may do so at once."""
    if is_profile(folder):
        Profile(folder)
    else:
        is_new = not folder.exists() or not any(folder.iterdir())
        folder.mkdir(parents=True, exist_ok=True)
        if is_new:
            (folder / _IGNORE_FILE).write_text(_IGNORE_NOTHING)
        files.write_json(folder / MANIFEST, _Manifest(FORMAT))
    (folder / UNITS).mkdir(exist_ok=True)


def describe(folder: Path, unit: Unit) -> None:
    files.write_json(folder / UNITS / f"{unit.key}.json", unit)


class Runs:
    """The files of counts at any depth below a folder. GCOV_PREFIX puts folders before a name."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._by_name = collections.defaultdict(list)
        for path in count_files(folder):
            self._by_name[path.name].append(path)

    @property
    def paths(self) -> list[Path]:
        return [path for paths in self._by_name.values() for path in paths]

    def leave_out(self, folder: Path) -> None:
        """Forget the files in `folder`, if that lies within this one."""
        inner, outer = folder.resolve(), self.folder.resolve()
        if outer in inner.parents:
            place = self.folder / inner.relative_to(outer)
            for paths in self._by_name.values():
                paths[:] = [path for path in paths if place not in path.parents]

    def files_of(self, unit: Unit) -> list[Path]:
        parts = PurePath(unit.counts).parts
        return [path for path in self._by_name.get(parts[-1], ())
                if path.parts[-len(parts):] == parts]

    def counts(self, unit: Unit) -> gcov.Counts | None:
        """The sum of all runs, without the functions of older builds of the unit."""
        checksums = {each.ident: each.graph_checksum for each in unit.functions.values()}
        runs = list(map(gcov.read_counts, self.files_of(unit)))
        if len({run.header.version for run in runs}) > 1:
            raise UserError(f"{self.folder}: the counts of {unit.source} are from different "
                            "versions of GCC: train again, into a new folder")
        for run in runs:
            run.slots = [each if each and checksums.get(each.ident, each.graph_checksum)
                         == each.graph_checksum else None for each in run.slots]
        return functools.reduce(arithmetic.added, runs) if runs else None


class Profile(Runs):
    def __init__(self, folder: Path) -> None:
        if not folder.is_dir():
            raise UserError(f"{folder}: no such folder")
        if not is_profile(folder):
            raise UserError(f"{folder} has no {MANIFEST}, so it is no profile of 'preplus "
                            "instrument', 'merge' or 'pgo'. For counts that GCC alone made, use "
                            "'preplus flags use'")
        found = files.load(_Manifest, folder / MANIFEST).format
        if found != FORMAT:
            raise UserError(f"{folder / MANIFEST}: format: {found} is not the known format "
                            f"{FORMAT}; it needs another release of preplus")
        super().__init__(folder)

    def descriptions(self, source: str | None = None) -> list[Path]:
        """Those of all units, or of those whose source is named like `source`."""
        folder = self.folder / UNITS
        names = sorted(os.listdir(folder)) if folder.is_dir() else []
        return [folder / name for name in names if name.endswith(".json") and name[0] != "."
                and (source is None or name.rsplit(".", 2)[0] == stem(source))]

    def units(self, source: str | None = None) -> list[Unit]:
        return list(map(load_unit, self.descriptions(source)))

    def require_counts(self, driver: str, full_version: str) -> None:
        """Refuse a profile that this compiler could make nothing of."""
        if not self.paths:
            raise UserError(f"{self.folder} holds no counts: run the instrumented program, as in "
                            "'preplus train'; add those from another machine by 'preplus merge'")
        for version in {gcov.header_of(path).version for path in self.paths}:
            if not full_version.startswith(f"{version}."):
                raise UserError(f"{self.folder} is from GCC {version}, and {driver} is GCC "
                                f"{full_version}, which cannot read it: train again, or give --cc")


def load_unit(path: Path) -> Unit:
    unit = files.load(Unit, path)
    name = PurePath(unit.counts)
    if name.is_absolute() or ".." in name.parts or name.suffix != ".gcda" or "\0" in unit.counts:
        raise UserError(f"{path}: counts: expected the name of a .gcda file within the profile")
    if any(max(each.ident, each.graph_checksum) >> 32 for each in unit.functions.values()):
        raise UserError(f"{path}: functions: expected numbers of 32 bits")
    return unit
