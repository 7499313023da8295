"""One job, in its own process on a worker: reads a Job, and writes a Reply."""

import contextlib
import fcntl
import os
import pickle
import signal
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Generic, TypeVar

from .. import cache, process
from ..bench import toolchain
from ..errors import UserError
from .inputs import Inputs, Places, pack
from .runner import Files

T = TypeVar("T")


@dataclass(frozen=True)
class Site:
    """Where a job runs."""

    places: Places
    out: Path  # What the job leaves here goes to the client's folder of results.
    scratch: Path

    @contextlib.contextmanager
    def machine(self, *, alone: bool) -> Iterator[None]:
        """Work that is timed has the machine to itself, however many workers that has."""
        # Machines may share a home folder.
        path = cache.root() / "machines" / os.uname().nodename
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX if alone else fcntl.LOCK_SH)
            yield


@dataclass(frozen=True)
class Job(Generic[T]):
    work: Callable[[Site], T]
    inputs: Inputs
    driver: str
    compiler_version: str


@dataclass(frozen=True)
class Reply(Generic[T]):
    value: T | None = None
    error: str = ""
    files: Files = field(default_factory=dict)


def _reply(job: Job[T]) -> Reply[T]:
    os.environ["TARGET_CC"] = job.driver
    try:
        if toolchain.version() != job.compiler_version:
            raise UserError(f"its compiler is {toolchain.version()}, and the client's is "
                            f"{job.compiler_version}")
        with tempfile.TemporaryDirectory(prefix="preplus-") as scratch:
            out = Path(scratch, "out")
            out.mkdir()
            value = job.work(Site(job.inputs.places(Path.cwd().parent), out, Path(scratch)))
            return Reply(value, files=pack(out.rglob("*"), out))
    except (UserError, OSError) as error:
        return Reply(error=f"on the worker at {os.uname().nodename}: {error}")


def main() -> None:
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        sys.stdout.buffer.write(pickle.dumps(_reply(pickle.load(sys.stdin.buffer))))
    finally:
        process.stop_all()
