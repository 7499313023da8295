"""The two halves, for one unit: describing it in the profile, and finding its counts there."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from .. import cache, files
from ..profiles import gcov, matching, store
from .invocation import Invocation, current_folder
from .task import SOURCE_FOLDERS, Task

# ccache cannot see what the wrapper does, and leaves alone a compile that has this flag.
UNCACHED = "-fprofile-note=preplus"

_GENERATE, _USE = "-fprofile-generate", "-fprofile-use"
_PLACES = ("-fprofile-dir=", "-fprofile-prefix-path=", UNCACHED)
# Functions that have moved in their file keep their counts, and those that changed get none.
_TOLERANT = ("-Wno-missing-profile", "-Wno-coverage-mismatch")
_DESCRIPTOR = 99  # Above those of a calling make.


def _call(command: list[str]) -> int:
    return subprocess.run(command, close_fds=False).returncode


def _without_places(command: list[str]) -> Invocation:
    return Invocation([word for word in command if not word.startswith(_PLACES)])


def reproducible(command: list[str], root: str) -> list[str]:
    """Keeps the paths of the plugin and of the checkout out of debug information. The project's
    own flags come later, and so prevail."""
    roots = dict.fromkeys([root, os.path.realpath(root)] if root.strip("/") else [])
    # GCC compares mere prefixes, and would take /a/b-build to lie in /a/b.
    maps = [f"{top}=." if current_folder() == top else f"{top}/=./" for top in roots]
    return [command[0], "-gno-record-gcc-switches",
            *(f"-fdebug-prefix-map={each}" for each in maps), *command[1:]]


def note_sources(task: Task, command: list[str]) -> None:
    if (call := Invocation(command)).is_unit:
        with open(os.path.join(task.links, SOURCE_FOLDERS), "ab", buffering=0) as log:
            log.write(os.fsencode("".join(f"{folder}\0" for folder in call.source_folders)))


def generate(task: Task, command: list[str]) -> int:
    call = _without_places(command)
    if not call.is_unit:
        return _call([*call.command, f"{_GENERATE}={task.generate}"])
    store.create(Path(task.generate))
    name, flags = call.counts_in(task.generate, _GENERATE)
    status = _call([*call.command, *flags])
    if status == 0 and (unit := call.survey(_GENERATE, name)):
        store.describe(Path(task.generate), unit)
    return status


def _remark(profile: store.Profile, fit: matching.Fit) -> str | None:
    if not fit.unit:
        return "the profile does not know this unit; train again if it is hot"
    for old in (store.load_unit(path) for path in profile.descriptions() if path.stem == fit.donor):
        counts = profile.counts(old)
        weights = matching.weights(old, counts) if counts else {}
        total, kept = sum(weights.values()), sum(weights.get(symbol, 0) for symbol in fit.kept)
        if kept < total:
            return (f"{100 * kept // total}% of this unit's weight in the profile still matches; "
                    "train again if it is hot")
    return None


def _steady_name(folder: str) -> str:
    """A name for `folder` that is the same in every compile, should GCC record its flags."""
    os.dup2(os.open(folder, os.O_RDONLY), _DESCRIPTOR)
    name = f"/proc/self/fd/{_DESCRIPTOR}"
    return name if os.path.isdir(name) else folder


def use(task: Task, command: list[str]) -> int:
    if not store.is_profile(Path(task.use)):
        return _call([*_without_places(command).command, f"{_USE}={task.use}"])
    call = _without_places(command)
    with tempfile.TemporaryDirectory(prefix="preplus-") as scratch:
        name, flags = call.counts_in(_steady_name(scratch), _USE)
        # Otherwise -flto draws the names of its sections by chance.
        seed = []
        if call.is_unit and (unit := call.survey(_USE, name)) and unit.functions:
            profile = store.Profile(Path(task.use))
            fit, counts = matching.find(profile, unit)
            if counts:
                gcov.write_counts(Path(scratch, name), counts)
            if task.fits:
                files.write_json(Path(task.fits, f"{unit.key}.json"), fit)
            elif {"-w", "-fplugin-arg-preplus-quiet"}.isdisjoint(command) and (
                    remark := _remark(profile, fit)):
                print(f"{os.path.relpath(unit.source)}: note: preplus: {remark}", file=sys.stderr)
            seed = [f"-frandom-seed={cache.digest(fit.unit, unit.source_digest)}"]
        return _call([call.command[0], *seed, *call.command[1:], *flags, *_TOLERANT])
