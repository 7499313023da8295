"""Checks the profiles under some folders against the compiler and the sources."""

import collections
import os
import shlex
import struct
from collections.abc import Iterator, Sequence
from pathlib import Path

from ..bench.workload import language_of
from ..compiler import Compiler
from .finding import FAULT, NOTE, OK, Finding

_MAGIC = 0x67636461  # "gcda"
_RETRAIN = "build with $(preplus flags generate), and run the program"
_MOST_NAMED = 20


def _files(folders: Sequence[Path]) -> Iterator[Path]:
    for top in folders:
        for folder, children, names in os.walk(top):
            children[:] = [name for name in children if name == ".libs" or name[0] != "."]
            yield from (Path(folder, name) for name in sorted(names))


def _is_whole(data: bytes, order: str, major: int) -> bool:
    """Whether the records, each a tag and a length, fill the file up to its closing word."""
    at, unit = (16, 1) if major >= 12 else (12, 4)
    while at + 8 <= len(data):
        # A negative length stands for counters that are all zero, and not stored.
        at += 8 + unit * max(struct.unpack_from(f"{order}i", data, at + 4)[0], 0)
    return data[at:] == bytes(4)


def _fault(data: bytes, gcc: Compiler | None) -> str | None:
    order = next((order for order in "<>" if data[:4] == struct.pack(f"{order}I", _MAGIC)), None)
    if not order or len(data) < 8:
        return "damaged"
    tens, units, minor, _ = struct.unpack_from(f"{order}I", data, 4)[0].to_bytes(4, "big")
    major = (tens - ord("A")) * 10 + units - ord("0")
    version = f"{major}.{minor - ord('0')}"
    if gcc and not gcc.full_version.startswith(f"{version}."):
        return f"from GCC {version}, which {gcc.driver} ignores"
    return None if _is_whole(data, order, major) else "damaged"


def _is_stale(profile: Path, sources: dict[str, list[Path]]) -> bool:
    """A profile does not name its source, so take those whose name it ends in."""
    # With a folder for profiles, GCC writes the object's path with # for each slash.
    name = profile.stem.rpartition("#")[2]
    endings = [name, *(name[at + 1:] for at, letter in enumerate(name) if letter in "-_")]
    candidates = sources.get(next(filter(sources.__contains__, endings), ""), [])
    beside = [source for source in candidates if source.parent == profile.parent]
    return bool(candidates) and all(source.stat().st_mtime > profile.stat().st_mtime
                                    for source in beside or candidates)


def _finding(cause: str, paths: list[Path]) -> Finding:
    named = shlex.join(map(str, paths[:_MOST_NAMED]))
    if len(paths) > _MOST_NAMED:
        top = os.path.commonpath([path.absolute() for path in paths])
        removal = f"find {shlex.quote(top)} -name '*.gcda' -delete"
    else:
        removal = f"rm -- {named}"
    which = f"{paths[0]} is" if len(paths) == 1 else f"{paths[0]} and {len(paths) - 1} more are"
    return Finding(FAULT, "profiles", f"{which} {cause}", f"{removal}\n{'':21}then {_RETRAIN}")


def examine(folders: Sequence[Path], gcc: Compiler | None, *, wanted: bool) -> list[Finding]:
    """If profiles are `wanted`, it is a fault to find none."""
    profiles = []
    sources = collections.defaultdict(list)
    for path in _files(folders):
        if path.suffix == ".gcda" and path.is_file():
            profiles.append(path)
        elif language_of(path.name) and path.is_file():
            sources[path.name].append(path)
            sources[path.stem].append(path)
    if not profiles:
        return [Finding(FAULT if wanted else NOTE, "profiles",
                        f"there is none under {', '.join(str(f.absolute()) for f in folders)}",
                        "preplus pgo --build COMMAND --train COMMAND")]
    faults = collections.defaultdict(list)
    for profile in profiles:
        if cause := _fault(profile.read_bytes(), gcc):
            faults[cause].append(profile)
        elif _is_stale(profile, sources):
            faults["stale: the source has changed since the training"].append(profile)
    return ([_finding(cause, paths) for cause, paths in faults.items()]
            or [Finding(OK, "profiles", f"{len(profiles)} found, all whole and up to date")])
