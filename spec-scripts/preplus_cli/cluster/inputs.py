"""The client's files that jobs need, and their places on a worker."""

import os
import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from .. import cache
from .runner import Files

MIRROR = "root"  # The folder of a bundle that stands for the client's /.
# An absolute path: a whole word, or after -I, -L, = or a comma.
_PATH = re.compile(r"(?:^|(?<=[=,])|(?<=^-[IL]))/[^,]*")
# Workers have the packages that the client has.
_SYSTEM = tuple(f"/{name}/" for name in ("bin", "dev", "etc", "lib", "proc", "sys", "usr/bin",
                                         "usr/include", "usr/lib", "usr/src"))


def pack(paths: Iterable[Path], top: Path, under: str = "") -> Files:
    return {str(under / path.relative_to(top)): (path.stat().st_mode, path.read_bytes())
            for path in sorted(paths) if path.is_file()}


def named_paths(words: Iterable[str]) -> list[Path]:
    return [Path(path) for word in words for path in _PATH.findall(word)]


@dataclass(frozen=True)
class Places:
    mirror: str
    moved: frozenset[str]  # The shipped files, and the folders that hold them.

    def word(self, word: str) -> str:
        """`word`, with the client's paths in it made the worker's."""
        return _PATH.sub(lambda path: (self.mirror if os.path.normpath(path[0]) in self.moved
                                       else "") + path[0], word)

    def words(self, words: Iterable[str]) -> list[str]:
        return list(map(self.word, words))

    def path(self, path: Path) -> Path:
        return Path(self.mirror + str(path)) if str(path) in self.moved else path


@dataclass(frozen=True)
class Inputs:
    digests: dict[str, str]  # By absolute path.

    @staticmethod
    def of(paths: Iterable[Path]) -> "Inputs":
        names = {os.path.normpath(path) for path in paths}
        return Inputs({name: cache.file_digest(Path(name)) for name in sorted(names)
                       if os.path.isfile(name) and not name.startswith(_SYSTEM)})

    def files(self) -> Files:
        return pack(map(Path, self.digests), Path("/"), MIRROR)

    def places(self, bundle: Path) -> Places:
        """A worker that has the same files uses those, as the length of a path can change a
        program's count of instructions. The plugin's place changes none."""
        absent = {name for name, digest in self.digests.items()
                  if not os.access(name, os.R_OK) or cache.file_digest(Path(name)) != digest}
        if any(Path(name).name != "preplus.so" for name in absent):
            absent = set(self.digests)
        folders = {str(folder) for name in absent for folder in Path(name).parents}
        return Places(str(bundle / MIRROR), frozenset(
            absent | {folder for folder in folders if not f"{folder}/".startswith(_SYSTEM)
                      and folder not in ("/", "/usr")}))
