"""Checks a profile's folder against the compiler and the sources."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path

from .. import cache
from ..compiler import Compiler
from ..errors import UserError
from ..profiles import store, summary
from .finding import FAULT, NOTE, OK, Finding

_RETRAIN = "preplus instrument --profile NEW -- COMMAND, and train"


def examine(folder: Path, sources: Mapping[str, Sequence[Path]], gcc: Compiler | None) -> Finding:
    """`sources` are by name."""
    try:
        profile = store.Profile(folder)
        if gcc:
            profile.require_counts(gcc.driver, gcc.full_version)
        trained = [unit for unit in profile.units() if profile.counts(unit)]
    except UserError as error:
        return Finding(FAULT, "profiles", str(error), _RETRAIN)
    if not trained:
        return Finding(FAULT, "profiles", f"{folder} has counts of none of its units, so no "
                       "compile would find any", _RETRAIN)
    absent, changed = set(), set()
    for unit in trained:
        name = os.path.basename(unit.source)
        if name not in sources:
            absent.add(name)
        elif unit.source_digest not in map(cache.file_digest, sources[name]):
            changed.add(name)
    if all(os.path.basename(unit.source) in absent for unit in trained):
        return Finding(FAULT, "profiles", f"{folder} is of {summary.listed(sorted(absent))}. None "
                       "is here, so no compile would find its counts",
                       "preplus doctor, in the folder of the project that it is of")
    if absent or changed:
        return Finding(NOTE, "profiles", f"{folder} is older than the source. These have changed "
                       f"or gone: {summary.listed(sorted(absent | changed))}\nUnchanged functions "
                       "keep their counts, and 'preplus build' says how much still matches")
    return Finding(OK, "profiles", f"{folder} is whole, and the sources of its {len(trained)} "
                   "trained objects are here, unchanged")
