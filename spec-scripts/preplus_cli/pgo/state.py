"""The steps that an unfinished run of `pgo` has done, kept so that the next need not."""

import contextlib
import os
import re
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from .. import cache, files
from ..errors import UserError
from . import products
from .relinking import Recipe

FORMAT = 1
_SOURCE = re.compile(r"(?i)\.(c|cc|cpp|cxx|c\+\+|h|hh|hpp|hxx|inc|inl|def|tcc|ipp|s|l|y|f|for|f\d\d"
                     r"|mk|mak|am|ac|in|cmake|ld)$|^((gnu)?makefile|cmakelists\.txt|meson\.build"
                     r"|cmakecache\.txt)$")
_VARIABLES = ("CC", "CXX", "FC", "CFLAGS", "CXXFLAGS", "FFLAGS", "CPPFLAGS", "LDFLAGS", "LDLIBS")


@dataclass
class Built:
    """One build's programs."""

    since: int  # The date at which it began.
    copies: dict[str, str] = field(default_factory=dict)  # By the place of each.
    recipes: dict[str, Recipe] = field(default_factory=dict)  # Likewise.

    def keep(self, programs: Iterable[Path], folder: Path) -> None:
        for path in programs:
            self.copies[str(path)] = str(shutil.copy(path, folder / cache.digest(path)))

    @property
    def programs(self) -> list[Path]:
        return list(map(Path, self.copies))

    def put_back(self) -> None:
        for path, copy in self.copies.items():
            products.put_in_place(Path(copy), Path(path))


@dataclass
class _Saved:
    format: int
    project: str  # A digest of the commands and the sources.
    folders: list[str]
    training: str = ""  # A digest of the training that was done.
    warnings: list[str] = field(default_factory=list)
    builds: dict[str, Built] = field(default_factory=dict)
    source_folders: list[str] = field(default_factory=list)  # They may lie outside `folders`.


def fingerprint(paths: Iterable[Path]) -> str:
    return cache.digest(sorted((str(path), products.date_of(path)) for path in paths))


class State:
    def __init__(self, folder: Path, key: object, known: products.Products, resume: bool) -> None:
        self.folder, self._key, self._products = folder, key, known
        self.saved = _Saved(FORMAT, "", [])
        with contextlib.suppress(UserError):
            found = files.load(_Saved, folder / "state.json")
            if resume and found.format == FORMAT and found.project == self._project(found):
                self.saved = found
                known.include(map(Path, found.folders))
                return
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True)

    def _project(self, saved: _Saved) -> str:
        folders = set(map(Path, [*saved.folders, *saved.source_folders]))
        tops = [folder for folder in folders if folders.isdisjoint(folder.parents)]
        return cache.digest(self._key, list(map(os.environ.get, _VARIABLES)), fingerprint(
            path for path in products.walk(tops) if _SOURCE.search(path.name)))

    def watch(self, source_folders: Iterable[str]) -> None:
        self.saved.source_folders = sorted({*self.saved.source_folders, *source_folders})

    def save(self) -> None:
        """The sources are taken as they are now, since a build may generate some."""
        self.saved.folders = sorted(map(str, self._products.folders))
        self.saved.project = self._project(self.saved)
        files.write_json(self.folder / "state.json", self.saved)

    def new_folder(self, name: str) -> Path:
        shutil.rmtree(self.folder / name, ignore_errors=True)
        (self.folder / name).mkdir()
        return self.folder / name


@contextlib.contextmanager
def place() -> Iterator[Path]:
    """Outside the project, whose build may clean it. One run at a time may work on a project."""
    folder = cache.root() / "pgo" / cache.digest(os.getcwd())
    with contextlib.ExitStack() as stack:
        try:
            stack.enter_context(cache.locked(folder))
        except OSError:
            folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="preplus-")), "w")
        yield folder
