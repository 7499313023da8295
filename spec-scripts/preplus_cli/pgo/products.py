"""Makes a build compile everything again, and deletes nothing to do so.

Make and Ninja rebuild a file that is older than its sources, so compiled files are backdated.
Those that no build then replaces get their dates back.
"""

import contextlib
import os
import shutil
import stat
import tempfile
import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from .. import cache
from ..errors import UserError
from .injection import Link

_LONG_AGO = 1_000_000 * 10**9  # In nanoseconds. Make and Ninja give meanings to the least dates.
_ELF = b"\x7fELF"
_SIGNATURES = (_ELF, b"!<ar", b"gpch")
_LIBTOOL_OBJECT = ".lo"
BUILD_FOLDER_MARKS = ("CMakeCache.txt", "build.ninja", "config.status")


def _header(path: Path) -> bytes:
    """The first bytes of a regular file; none of anything else."""
    with contextlib.suppress(OSError):
        if stat.S_ISREG(path.lstat().st_mode):
            with path.open("rb") as file:
                return file.read(18)
    return b""


def is_program(path: Path) -> bool:
    """Whether it is an executable or a shared library."""
    header = _header(path)
    return header.startswith(_ELF) and header[16:] in (b"\2\0", b"\3\0", b"\0\2", b"\0\3")


def walk(folders: Iterable[Path]) -> Iterator[Path]:
    """Every folder and file, but for those of version control and of this command's cache."""
    own = str(cache.root().resolve())
    for top in folders:
        for folder, children, names in os.walk(top):
            children[:] = [name for name in children if name not in (".git", ".hg", ".svn")
                           and os.path.join(folder, name) != own]
            yield from (Path(folder, name) for name in ("", *names))


def date_of(path: Path) -> int | None:
    try:
        return path.stat().st_mtime_ns
    except OSError:
        return None


def _set_date(path: Path, date: int) -> None:
    # Another user's file cannot be dated, and is seldom the build's to replace.
    with contextlib.suppress(PermissionError, FileNotFoundError):
        os.utime(path, ns=(path.stat().st_atime_ns, date))


class Products:
    def __init__(self, folders: Sequence[Path]) -> None:
        """`folders` are those outside the current one."""
        for folder in filter(Path.is_file, folders):
            raise UserError(f"--build-dir {folder}: not a folder")
        self._folders = {folder.resolve() for folder in (Path(), *folders)}
        self._linked: set[Path] = set()
        # The dates of the files that are as the user left them.
        self._untouched: dict[Path, int] = {}
        self._start = time.time_ns()
        self._is_first_look = True
        self._before: dict[Path, int | None] = {}

    def _compiled_files(self) -> Iterator[Path]:
        yield from filter(is_program, self._linked)
        for path in walk(self._folders):
            header = _header(path)
            if header.startswith(_SIGNATURES) or header and path.suffix == _LIBTOOL_OBJECT:
                yield path

    @property
    def folders(self) -> set[Path]:
        return set(self._folders)

    def include(self, folders: Iterable[Path]) -> None:
        self._folders.update(folders)

    def adopt(self, programs: Iterable[Path]) -> None:
        """Take in programs that the build put elsewhere, as by `make install`."""
        self._linked.update(programs)

    def follow(self, links: Iterable[Link]) -> None:
        """Take in what was linked elsewhere, and the build folders where that happened."""
        for link in links:
            self._linked.add(link.output)
            for folder in (link.folder, *link.folder.parents):
                if any((folder / mark).exists() for mark in BUILD_FOLDER_MARKS):
                    self._folders.add(folder.resolve())
                    break

    def backdate(self) -> None:
        dates = {path: date for path in self._compiled_files() if (date := date_of(path))}
        for path, date in dates.items():
            if date == _LONG_AGO:
                continue
            if self._is_first_look or (date < self._start and path not in self._before):
                self._untouched[path] = date
            else:
                self._untouched.pop(path, None)
            _set_date(path, _LONG_AGO)
        self._is_first_look = False
        self._before = {path: date_of(path) for path in dates}

    def new_programs(self) -> set[Path]:
        """Those written since the last backdating."""
        return {path for path in self._compiled_files()
                if date_of(path) != self._before.get(path) and is_program(path)}

    def restore_dates(self) -> None:
        for path, date in self._untouched.items():
            if date_of(path) == _LONG_AGO:
                _set_date(path, date)

    @contextlib.contextmanager
    def guarded(self) -> Iterator[None]:
        """After a failure, the next plain build replaces what was compiled with our flags."""
        try:
            yield
        except BaseException:
            self.backdate()
            raise
        finally:
            self.restore_dates()


def put_in_place(copy: Path, path: Path) -> None:
    """The date stays, so that no make that a benchmark calls sees a change."""
    if date := date_of(path):
        draft = path.with_name(f".preplus-{os.getpid()}")
        shutil.copy(copy, draft)
        _set_date(draft, date)
        draft.replace(path)


class Stand:
    """Copies of programs, ready beside their places, so that putting them there takes no time."""

    def __init__(self, copies: Mapping[Path, Path], stack: contextlib.ExitStack) -> None:
        self._ready = {}
        for path, copy in copies.items():
            handle, name = tempfile.mkstemp(prefix=".preplus-", dir=path.parent)
            os.close(handle)
            stack.callback(os.unlink, name)
            shutil.copy(copy, name)
            _set_date(Path(name), date_of(path) or _LONG_AGO)
            self._ready[path] = Path(name)

    def put_in_place(self) -> None:
        for path, ready in self._ready.items():
            if not path.samefile(ready):
                draft = Path(f"{ready}.link")
                os.link(ready, draft)
                draft.replace(path)
