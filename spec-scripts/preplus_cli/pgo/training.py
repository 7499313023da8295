"""Runs a training, gathers its counts, and says which processes lost theirs, and why."""

import itertools
import os
import re
import secrets
import shutil
import signal
import tempfile
import time
from collections.abc import Iterator, Mapping
from pathlib import Path

from .. import process
from ..errors import StepFailed
from ..profiles import gcov, store, summary
from . import shell

_LOG = "processes.log"  # As templates/training.c writes it.
_SECONDS_TO_STOP = 10
_SECONDS_UNTOLD = 1  # For a server that the command has only just told to stop.
_CURES = ("A process keeps its counts when it ends by exit, _exit, exec or a signal that can be "
          "caught. SIGKILL, a system call of its own for _exit, and an _exit or exec in a library "
          "that was not rebuilt lose them: stop it with SIGTERM, or call __gcov_dump() first")


def _unsaved(spool: Path) -> dict[int, str]:
    """The name of each process that has started, and not written its counts."""
    started, ended = {}, set()
    for log in spool.rglob(_LOG):
        for event, number, name in re.findall(r"^([-+])(\d+) (.*)", log.read_text(errors="replace"),
                                              re.MULTILINE):
            if event == "+":
                started[int(number)] = name
            else:
                ended.add(int(number))
    return {number: name for number, name in started.items() if number not in ended}


def _is_running(number: int) -> bool:
    try:
        return Path(f"/proc/{number}/stat").read_bytes().rpartition(b")")[2].split()[0] != b"Z"
    except (OSError, IndexError):
        return False


def _wait(spool: Path, seconds: float) -> None:
    deadline = time.monotonic() + seconds
    while any(map(_is_running, _unsaved(spool))) and time.monotonic() < deadline:
        time.sleep(0.05)


def _losses(spool: Path, stderr: str) -> Iterator[str]:
    unsaved = _unsaved(spool)
    running = [f"{name} ({number})" for number, name in unsaved.items() if _is_running(number)]
    if running:
        yield (f"Still running, with counts unwritten: {summary.listed(running)}. Stop it with "
               "SIGTERM at the end of the training.")
    if lost := [name for number, name in unsaved.items() if not _is_running(number)]:
        yield (f"The counts of {len(lost)} process{'es' * (len(lost) > 1)} of "
               f"{summary.listed(sorted(set(lost)))} were lost. {_CURES}.")
    if refused := re.search(r"^(profiling|libgcov profiling error):.*", stderr, re.MULTILINE):
        yield (f"Some counts could not be written: {refused[0]}\nA program that starts as another "
               "user must keep the variable GCOV_PREFIX, and a sandbox must let it write there.")


def _gather(spool: Path, profile: store.Profile) -> Iterator[str]:
    """Move the counts into the profile. Those of each further run get a folder of their own."""
    runs = store.Runs(spool)
    for unit in profile.units():
        for path in runs.files_of(unit):
            try:
                gcov.read_counts(path)
            except gcov.Damaged:
                yield f"The counts of {unit.source} were cut short as they were written, and lost."
                continue
            folders = itertools.chain([""], (f"run-{number}" for number in itertools.count(2)))
            target = next(place for folder in folders
                          if not (place := profile.folder / folder / unit.counts).exists())
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(path, target)


def _state(folder: Path) -> dict[Path, int]:
    return {path: path.stat().st_mtime_ns for path in store.count_files(folder)}


def train(command: str, folder: Path, env: Mapping[str, str], limit: float, *,
          shown: bool = False) -> list[str]:
    """Add a run to the profile in `folder`. Returns warnings."""
    before = _state(store.Profile(folder).folder)
    with tempfile.TemporaryDirectory(prefix="preplus-", ignore_cleanup_errors=True) as top:
        # Whoever the program runs as may write there, but only those who are told can find it.
        spool = Path(top, secrets.token_hex(12))
        spool.mkdir()
        spool.chmod(0o1777)
        os.chmod(top, 0o711)

        def stop_servers(child: process.Child) -> None:
            _wait(spool, _SECONDS_UNTOLD)
            child.send(signal.SIGTERM)
            _wait(spool, _SECONDS_TO_STOP)
            warnings.extend(_losses(spool, child.outcome().stderr))

        warnings: list[str] = []
        outcome = shell.run(command, {**env, "GCOV_PREFIX": str(spool), "GCOV_PREFIX_STRIP": "0",
                                      "PREPLUS_TRAINING": "1"},
                            limit, shown=shown, afterwards=stop_servers)
        try:
            shell.checked(outcome, "the training", may_be_stopped=True)
        except StepFailed as error:
            raise StepFailed("\n".join([str(error), *warnings])) from error
        warnings += _gather(spool, store.Profile(folder))
    if _state(folder) == before:
        raise StepFailed("\n".join([
            "the training wrote no profile. It must run a program of the instrumented build, and "
            "not an installed copy; for a shared library, see LD_LIBRARY_PATH", *warnings]))
    return warnings
