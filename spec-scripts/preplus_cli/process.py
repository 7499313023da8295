"""Runs programs without a shell, under a time limit, and measures their CPU time."""

import contextlib
import os
import shlex
import signal
import subprocess
import tempfile
import threading
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from .errors import StepFailed

Command = Sequence[str | Path]
T = TypeVar("T")
R = TypeVar("R")

_running: set[int] = set()
_stopping = threading.Event()


@dataclass(frozen=True)
class Outcome:
    """How a command ended."""

    command: list[str]
    status: int  # Negative for a signal.
    stopped_at: float | None  # The limit in seconds, if it was reached.
    stdout: bytes
    stderr: str
    cpu_seconds: float  # User and system time, with every descendant that was waited for.

    @property
    def ok(self) -> bool:
        return self.status == 0

    def check(self, step: str) -> "Outcome":
        """Raise StepFailed, naming `step`, unless the command succeeded."""
        if self.ok:
            return self
        if self.stopped_at is not None:
            cause = f"was stopped at the limit of {self.stopped_at:g} s"
        elif self.status < 0:
            cause = f"died of signal {-self.status} ({signal.strsignal(-self.status)})"
        else:
            cause = f"exited with status {self.status}"
        lines = self.stderr.splitlines()
        if len(lines) > 30:  # A compiler gives the cause first; most programs give it last.
            lines[18:-10] = ["..."]
        raise StepFailed("\n  ".join([f"{step} {cause}", shlex.join(self.command), *lines]))


def _kill_group(leader: int) -> None:
    with contextlib.suppress(ProcessLookupError):
        os.killpg(leader, signal.SIGKILL)


def stop_all() -> None:
    """End every running command, and make the threads that wait for them unwind."""
    _stopping.set()
    for leader in list(_running):
        _kill_group(leader)


def run(command: Command, *, limit: float, cwd: Path | None = None,
        env: Mapping[str, str] | None = None) -> Outcome:
    """Run `command`. After `limit` seconds it is killed, with all that it started."""
    words = [str(word) for word in command]
    expired = threading.Event()
    with tempfile.TemporaryFile() as stdout, tempfile.TemporaryFile() as stderr:
        try:
            child = subprocess.Popen(words, cwd=cwd, env=env, stdin=subprocess.DEVNULL,
                                     stdout=stdout, stderr=stderr, start_new_session=True)
        except (OSError, ValueError) as error:
            raise StepFailed(f"cannot run {words[0]}: {error}") from error

        def expire() -> None:
            expired.set()
            _kill_group(child.pid)

        timer = threading.Timer(limit, expire)
        _running.add(child.pid)
        try:
            timer.start()
            if _stopping.is_set():
                raise KeyboardInterrupt
            _, status, usage = os.wait4(child.pid, 0)
            child.returncode = os.waitstatus_to_exitcode(status)
        finally:
            timer.cancel()
            _kill_group(child.pid)
            _running.discard(child.pid)
            child.wait()
        if _stopping.is_set():
            raise KeyboardInterrupt
        stdout.seek(0)
        stderr.seek(0)
        return Outcome(words, child.returncode, limit if expired.is_set() else None,
                       stdout.read(), stderr.read().decode(errors="replace"),
                       usage.ru_utime + usage.ru_stime)


def output_of(command: Command, *, limit: float = 120, cwd: Path | None = None) -> str:
    """Return what a tool prints. It must succeed."""
    return os.fsdecode(run(command, limit=limit, cwd=cwd).check(str(command[0])).stdout)


def parallel_map(function: Callable[[T], R], items: Iterable[T], jobs: int) -> list[R]:
    """Map on `jobs` threads, in order. An error or an interrupt ends the commands under way."""
    with ThreadPoolExecutor(jobs) as pool:
        try:
            return list(pool.map(function, items))
        except BaseException:
            stop_all()
            pool.shutdown(cancel_futures=True)
            _stopping.clear()
            raise
