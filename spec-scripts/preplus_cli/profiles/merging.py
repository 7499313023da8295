"""Adds profiles and runs together, each with a weight."""

import math
import os
import shutil
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ..errors import UserError
from . import arithmetic, gcov, matching, store
from .store import Profile, Runs, Unit


@dataclass(frozen=True)
class Input:
    folder: Path
    weight: float = 1


def parse(text: str) -> Input:
    """FOLDER or FOLDER:WEIGHT."""
    name, colon, number = text.rpartition(":")
    if Path(text).is_dir() and text:
        return Input(Path(text))
    if not (colon and name and Path(name).is_dir()):
        raise UserError(f"{text}: no such folder")
    try:
        weight = float(number)
    except ValueError:
        weight = 0
    if not 0 < weight < math.inf:
        raise UserError(f"{text}: expected a weight above 0 after the colon, such as 3 or 0.5")
    return Input(Path(name), weight)


def _may_be_one(old: Unit, new: Unit) -> bool:
    """Any two programs have a `main`, so that alone shows nothing, unless it is all they have."""
    shared = old.functions.keys() & new.functions.keys()
    return bool(shared) and (shared != {"main"} or old.source == new.source
                             or old.functions.keys() == new.functions.keys())


class _Sum:
    def __init__(self) -> None:
        self.units: dict[str, Unit] = {}  # By key.
        self.counts: dict[str, gcov.Counts] = {}
        self._version = ""

    def adopt(self, units: Sequence[Unit]) -> list[Unit]:
        """For each unit of one build, the one that it is in an earlier build, or else itself."""
        earlier: dict[str, list[Unit]] = {}
        for old in self.units.values():
            earlier.setdefault(store.stem(old.source), []).append(old)
        homes = []
        for unit in units:
            like = [old for old in earlier.get(store.stem(unit.source), ())
                    if _may_be_one(old, unit)]
            best = max(like, key=lambda old: matching.likeness(old, unit), default=unit)
            homes.append(self.units.setdefault(best.key, best))
        return homes

    def add(self, home: Unit, counts: gcov.Counts, origin: Path) -> None:
        self._version = self._version or counts.header.version
        if counts.header.version != self._version:
            raise UserError(f"{origin} is from GCC {counts.header.version}, and cannot be added to "
                            f"counts from GCC {self._version}")
        known = self.counts.get(home.key)
        self.counts[home.key] = arithmetic.added(known, counts) if known else counts

    def write(self, folder: Path) -> None:
        store.create(folder)
        for key, unit in self.units.items():
            store.describe(folder, unit)
            if key in self.counts:
                gcov.write_counts(folder / unit.counts, self.counts[key])


def _replace(draft: Path, out: Path) -> None:
    """Only the files of a profile go; whatever else the user keeps there stays."""
    if store.is_profile(out):
        old = Profile(out)
        for path in (*old.paths, *old.descriptions()):
            path.unlink()
    for path in sorted(draft.rglob("*")):
        target = out / path.relative_to(draft)
        if path.is_dir():
            target.mkdir(exist_ok=True)
        elif path.name[0] != "." or not target.exists():
            shutil.move(path, target)


def merge(inputs: Sequence[Input], out: Path) -> list[str]:
    """The first profile's functions are the standard. Returns remarks on what did not fit."""
    if out.exists() and not store.is_profile(out) and (not out.is_dir() or any(out.iterdir())):
        raise UserError(f"{out} is in use, and is no profile: name a new folder")
    total, remarks = _Sum(), []
    profiles = {each.folder: Profile(each.folder) for each in inputs
                if store.is_profile(each.folder)}
    if not profiles:
        raise UserError(f"no folder has a {store.MANIFEST}: name that of 'preplus instrument' too, "
                        "which says what the counts are of")
    builds = {}
    for folder, profile in profiles.items():
        units = profile.units()
        builds[folder] = list(zip(units, total.adopt(units)))
    known = {unit.key: (unit, home) for pairs in reversed(builds.values()) for unit, home in pairs}
    for each in inputs:
        runs = profiles.get(each.folder) or Runs(each.folder)
        for other in inputs:
            runs.leave_out(other.folder)
        offered = taken = 0
        unclaimed = set(runs.paths)
        for unit, home in builds.get(each.folder, list(known.values())):
            if counts := runs.counts(unit):
                unclaimed -= set(runs.files_of(unit))
                fitting = matching.translated(counts, unit, home)
                offered, taken = offered + counts.weight, taken + fitting.weight
                total.add(home, arithmetic.scaled(fitting, each.weight), each.folder)
        if each.folder not in profiles and not offered:
            raise UserError(f"{each.folder} holds no counts of the instrumented build")
        if unclaimed:
            remarks.append(f"{min(unclaimed)} is of no known unit, and was left out"
                           + f", with {len(unclaimed) - 1} more" * (len(unclaimed) > 1))
        if taken < offered:
            remarks.append(f"{1 - taken / offered:.1%} of the weight of {each.folder} is in "
                           "functions that differ in the first profile, and was left out")
    if not total.counts:
        raise UserError("there are no counts to merge: run the instrumented program first")
    out.mkdir(parents=True, exist_ok=True)
    # Beside its place, so that a full disk stops the merge before anything old has gone.
    beside = out.resolve().parent
    with tempfile.TemporaryDirectory(prefix=".preplus-",
                                     dir=beside if os.access(beside, os.W_OK) else None) as draft:
        total.write(Path(draft))
        _replace(Path(draft), out)
    return remarks
