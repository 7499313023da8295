"""Checks the profiles under some folders against the compiler and the sources."""

import collections
import os
import shlex
from collections.abc import Iterator, Sequence
from pathlib import Path

from ..bench.workload import language_of
from ..compiler import Compiler
from ..pgo.products import BUILD_FOLDER_MARKS
from ..profiles import gcov, store
from . import lasting
from .finding import FAULT, NOTE, OK, Finding

Sources = dict[str, list[Path]]  # By name, and by stem.

_UNSURE = "beside neither object nor source, and found only if the object is built there"
_RETRAIN = "build with $(preplus flags generate), and run the program"
_MOST_NAMED = 20


def _files(folders: Sequence[Path]) -> Iterator[Path]:
    """Of a profile's folder, only the manifest."""
    for top in folders:
        for folder, children, names in os.walk(top):
            if _is_lasting(Path(folder)):
                children[:], names = [], [store.MANIFEST]
            children[:] = [name for name in children if name == ".libs" or name[0] != "."]
            yield from (Path(folder, name) for name in sorted(names))


def _is_lasting(folder: Path) -> bool:
    """Other tools have files of the manifest's name."""
    return store.is_profile(folder) and ((folder / store.UNITS).is_dir()
                                         or any(folder.glob("*.gcda")))


def _fault(profile: Path, gcc: Compiler | None) -> str | None:
    try:
        version = gcov.header_of(profile).version
        if gcc and not gcc.full_version.startswith(f"{version}."):
            return f"from GCC {version}, which {gcc.driver} ignores"
        gcov.read_counts(profile)
    except gcov.Damaged:
        return "damaged"
    return None


def _sources_of(profile: Path, sources: Sources) -> list[Path]:
    """GCC's counts do not name their source, so take those whose name theirs ends in."""
    # With a folder for profiles, GCC writes the object's path with # for each slash.
    name = profile.stem.rpartition("#")[2]
    endings = [name, *(name[at + 1:] for at, letter in enumerate(name) if letter in "-_")]
    candidates = sources.get(next(filter(sources.__contains__, endings), ""), [])
    return [source for source in candidates if source.parent == profile.parent] or candidates


def _why_unfound(profile: Path, candidates: list[Path]) -> str | None:
    """GCC looks for counts only by the path of the object."""
    if profile.name.startswith("#"):
        folder = Path(os.path.normpath(profile.stem.replace("#", "/").replace("^", ".."))).parent
        if not folder.is_dir():
            return f"for an object in {folder}, which is not there"
        is_here = any(folder.resolve().is_relative_to(top.resolve()) for top in (
            Path(), *(source.parent for source in candidates)))
        is_build = any((top / mark).exists() for top in (folder, *folder.parents)
                       for mark in BUILD_FOLDER_MARKS)
        if candidates and not is_here and not is_build:
            return f"for an object in {folder}, outside this checkout"
        return None
    if profile.with_suffix(".o").exists():
        return None
    if not candidates:
        return "beside no object, and of no source here"
    is_beside = any(source.parent.resolve() == profile.parent.resolve() for source in candidates)
    is_built = any((top / mark).exists() for top in profile.absolute().parents
                   for mark in BUILD_FOLDER_MARKS)
    return None if is_beside or is_built else _UNSURE


def _unfound(cause: str, paths: list[Path]) -> Finding:
    if cause == _UNSURE:
        return Finding(NOTE, "profiles", f"{_which(paths)} {cause}")
    return Finding(FAULT, "profiles", f"{_which(paths)} {cause}, so no compile would find it",
                   "preplus instrument --profile DIR -- COMMAND, whose profile may be moved")


def _which(paths: list[Path]) -> str:
    return f"{paths[0]} is" if len(paths) == 1 else f"{paths[0]} and {len(paths) - 1} more are"


def _finding(cause: str, paths: list[Path]) -> Finding:
    named = shlex.join(map(str, paths[:_MOST_NAMED]))
    if len(paths) > _MOST_NAMED:
        top = os.path.commonpath([path.absolute() for path in paths])
        removal = f"find {shlex.quote(top)} -name '*.gcda' -delete"
    else:
        removal = f"rm -- {named}"
    return Finding(FAULT, "profiles", f"{_which(paths)} {cause}",
                   f"{removal}\n{'':21}then {_RETRAIN}")


def _bare(profiles: list[Path], sources: Sources, gcc: Compiler | None) -> list[Finding]:
    faults, unfound = collections.defaultdict(list), collections.defaultdict(list)
    for profile in profiles:
        candidates = _sources_of(profile, sources)
        if cause := _fault(profile, gcc):
            faults[cause].append(profile)
        elif cause := _why_unfound(profile, candidates):
            unfound[cause].append(profile)
        elif candidates and all(source.stat().st_mtime > profile.stat().st_mtime
                                for source in candidates):
            faults["stale: the source has changed since the training"].append(profile)
    return ([*(_finding(cause, paths) for cause, paths in faults.items()),
             *(_unfound(cause, paths) for cause, paths in unfound.items())]
            or [Finding(OK, "profiles", f"{len(profiles)} found, all whole and up to date")])


def examine(folders: Sequence[Path], gcc: Compiler | None, *, wanted: bool) -> list[Finding]:
    """If profiles are `wanted`, it is a fault to find none. Sources are sought here too."""
    found = list(filter(Path.is_file, _files(folders)))
    bare = [path for path in found if path.suffix == ".gcda"]
    manifests = [path for path in found if path.name == store.MANIFEST and _is_lasting(path.parent)]
    if not bare and not manifests:
        return [Finding(FAULT if wanted else NOTE, "profiles",
                        f"there is none under {', '.join(str(f.absolute()) for f in folders)}",
                        "preplus pgo --build COMMAND --train COMMAND")]
    sources: Sources = collections.defaultdict(list)
    for path in [*found, *(_files([Path()]) if wanted else ())]:
        if language_of(path.name) and path.is_file():
            sources[path.name].append(path)
            sources[path.stem].append(path)
    return [*(lasting.examine(path.parent, sources, gcc) for path in manifests),
            *(_bare(bare, sources, gcc) if bare else ())]
