"""Checks that a benchmark runs the programs and libraries that were just built."""

import os
import re
import struct
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path

from .. import process
from ..compiler import Compiler
from ..errors import StepFailed
from ..profiles.summary import listed
from .products import date_of

_SOURCE = Path(__file__).resolve().parents[1] / "templates" / "audit.c"
_INTERPRETER = 3  # The type of the program header that names the dynamic loader.
_ESCAPE = "If the benchmark clears its environment, so that this cannot be seen, give --trust-bench"


@dataclass
class Seen:
    loads: set[tuple[Path, Path]] = field(default_factory=set)  # A program, and a file in it.

    @property
    def files(self) -> set[Path]:
        return {file for _, file in self.loads}


def _family(path: Path) -> str:
    """The name without a library's version, or libtool's prefix."""
    return re.sub(r"^lt-|(-[\d.]+)?\.so(\.[\d.]+)?$", "", path.name)


def _is_library(path: Path) -> bool:
    return bool(re.search(r"\.so(\.[\d.]+)?$", path.name))


def _is_audited(path: Path) -> bool:
    """Whether the dynamic loader starts it, and could load a library of 64 bits into it."""
    with suppress(OSError, struct.error), path.open("rb") as file:
        header = file.read(64)
        start, size, count = struct.unpack_from("=32xQ14xHH", header)
        if header[4] == 2 and not path.stat().st_mode & 0o6000:
            file.seek(start)
            return _is_library(path) or any(struct.unpack_from("=I", file.read(size))[0]
                                            == _INTERPRETER for _ in range(count))
    return False


class Witness:
    def __init__(self, gcc: Compiler, scratch: Path) -> None:
        self._log, self._library = scratch / "loads", scratch / "audit.so"
        literal = "".join(f"\\{byte:03o}" for byte in os.fsencode(self._log))
        process.run([gcc.driver, "-shared", "-fPIC", "-w", f'-DLOG="{literal}"', "-x", "c", _SOURCE,
                     "-o", self._library], limit=120).check("compiling the loader's auditor")

    @contextmanager
    def watching(self, built: Collection[Path], env: Mapping[str, str]
                 ) -> Iterator[tuple[dict[str, str], Seen]]:
        """Gives the environment for a run, and what it will have loaded. A static program shows
        only in its time of access, which running it renews."""
        self._log.write_bytes(b"")
        static = [path for path in built if not _is_audited(path) and date_of(path)]
        for path in static:
            os.utime(path, ns=(0, path.stat().st_mtime_ns))
        seen = Seen()
        audit = filter(None, (str(self._library), env.get("LD_AUDIT")))
        yield {**env, "LD_AUDIT": ":".join(audit)}, seen
        words = list(map(Path, os.fsdecode(self._log.read_bytes()).split("\0")[:-1]))
        seen.loads = set(zip(words[::2], words[1::2]))
        seen.loads |= {(path, path) for path in static if date_of(path) and (
            path.stat().st_atime_ns or os.statvfs(path).f_flag & os.ST_NOATIME)}


def installed(seen: Seen, built: Collection[Path], since: int) -> set[Path]:
    """The copies that the build made of its programs, as by `make install`, and that ran."""
    families = set(map(_family, built))
    return {file for file in seen.files.difference(built)
            if _family(file) in families and (date_of(file) or 0) >= since}


def require_built(seen: Seen, built: Collection[Path]) -> list[Path]:
    """Returns those of `built` that ran."""
    ran = seen.files.intersection(built)
    unused = {_family(path): path for path in built}
    for path in ran:
        unused.pop(_family(path), None)
    for program, file in sorted(seen.loads):
        own = unused.get(_family(file))
        if own and _is_library(file) and _is_library(own) and (program in ran or not ran):
            raise StepFailed(f"the benchmark loads {file}, and not the {own} that was just built. "
                             f"Start it with LD_LIBRARY_PATH={own.parent}; a program that has an "
                             "RPATH needs LD_PRELOAD instead")
    if not ran:
        others = sorted(str(file) for file in seen.files if _family(file) in unused)
        instead = f", but {listed(others)}" if others else ""
        raise StepFailed(f"the benchmark ran nothing that was just built{instead}. It must run "
                         f"one of {listed(sorted(map(os.path.relpath, built)))}; for a shared "
                         f"library, set LD_LIBRARY_PATH. {_ESCAPE}")
    return sorted(ran)
