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


def _signal_group(leader: int, number: int) -> None:
    with contextlib.suppress(ProcessLookupError):
        os.killpg(leader, number)


def stop_all() -> None:
    """End every running command, and make the threads that wait for them unwind."""
    _stopping.set()
    for leader in list(_running):
        _signal_group(leader, signal.SIGKILL)


@dataclass(frozen=True)
class Launch:
    """A command and its surroundings."""

    command: Command
    cwd: Path | None = None
    env: Mapping[str, str] | None = None
    stdin: str = ""  # The name of a file.


class Child:
    """A running command. It ends with `stack`, and so does all that it started."""

    def __init__(self, launch: Launch, stack: contextlib.ExitStack, *,
                 captured: bool = True) -> None:
        self._words = [str(word) for word in launch.command]
        self._stdout = stack.enter_context(tempfile.TemporaryFile())
        self._stderr = stack.enter_context(tempfile.TemporaryFile())
        self._cpu_seconds = 0.0
        self._stopped_at: float | None = None
        try:
            with open(launch.stdin or os.devnull, "rb") as stdin:
                self._process = subprocess.Popen(
                    self._words, cwd=launch.cwd, env=launch.env,
                    stdin=stdin if captured else None, stdout=self._stdout if captured else None,
                    stderr=self._stderr if captured else None, start_new_session=True)
        except (OSError, ValueError) as error:
            raise StepFailed(f"cannot run {self._words[0]}: {error}") from error
        self.pid = self._process.pid
        _running.add(self.pid)
        stack.callback(self._end)
        if _stopping.is_set():
            raise KeyboardInterrupt

    def _end(self) -> None:
        _signal_group(self.pid, signal.SIGKILL)
        _running.discard(self.pid)
        self._process.wait()

    def send(self, number: int) -> None:
        _signal_group(self.pid, number)

    def expire(self, limit: float) -> None:
        self._stopped_at = limit
        self.send(signal.SIGKILL)

    def wait(self, options: int = 0) -> bool:
        """Whether it has ended. With os.WNOHANG, it may not have."""
        ended, status, usage = os.wait4(self.pid, options)
        if not ended:
            return False
        self._process.returncode = os.waitstatus_to_exitcode(status)
        self._cpu_seconds = usage.ru_utime + usage.ru_stime
        if _stopping.is_set():
            raise KeyboardInterrupt
        return True

    def wait_at_most(self, limit: float) -> None:
        """After `limit` seconds it is killed."""
        timer = threading.Timer(limit, self.expire, [limit])
        try:
            timer.start()
            self.wait()
        finally:
            timer.cancel()

    def outcome(self) -> Outcome:
        self._stdout.seek(0)
        self._stderr.seek(0)
        return Outcome(self._words, self._process.returncode, self._stopped_at, self._stdout.read(),
                       self._stderr.read().decode(errors="replace"), self._cpu_seconds)


def run(command: Command, *, limit: float, cwd: Path | None = None,
        env: Mapping[str, str] | None = None, stdin: str = "") -> Outcome:
    """Run `command`. After `limit` seconds it is killed, with all that it started."""
    with contextlib.ExitStack() as stack:
        child = Child(Launch(command, cwd, env, stdin), stack)
        child.wait_at_most(limit)
        child.send(signal.SIGKILL)
        outcome = child.outcome()
    return outcome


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
