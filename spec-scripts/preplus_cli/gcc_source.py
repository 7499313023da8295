"""Parts of GCC's source tree, unpacked once from Debian's gcc-12-source."""

import functools
import os
import tempfile
from collections.abc import Iterable
from pathlib import Path

from . import cache, process
from .errors import UserError, require_tool

PACKAGE_FOLDER = Path("/usr/src/gcc-12")


def tarball() -> tuple[Path, str]:
    """The archive, and a key for its contents."""
    return _tarball(PACKAGE_FOLDER)


@functools.cache
def _tarball(folder: Path) -> tuple[Path, str]:
    for path in sorted(folder.glob("gcc-12*.tar.xz")):
        return path, cache.file_digest(path)
    raise UserError("GCC's source is not installed: apt-get install gcc-12-source")


def extract(parts: Iterable[str]) -> Path:
    """Return the top of a tree that holds `parts`: files or folders, such as "gcc/testsuite".

    Reading the tarball is slow, so ask for everything in one call.
    """
    archive, key = tarball()
    tree = cache.root() / "gcc-source" / key
    marks = tree / ".extracted"
    with cache.locked(tree):
        missing = {Path(part) for part in parts if not (marks / cache.digest(Path(part))).exists()}
        if missing:
            marks.mkdir(parents=True, exist_ok=True)
            # tar reports a name as absent if an enclosing folder's name has matched it.
            _unpack(archive, [part for part in missing if missing.isdisjoint(part.parents)], tree)
            for part in missing:
                (marks / cache.digest(part)).touch()
    return tree


def _unpack(archive: Path, parts: list[Path], tree: Path) -> None:
    """Move whole files into the tree, so that a concurrent run never reads half of one."""
    require_tool("xz", "xz-utils")
    with tempfile.TemporaryDirectory(dir=tree.parent) as scratch:
        process.run(["tar", "-xf", archive, "-C", scratch, "--no-same-owner",
                     "--strip-components=1", "--wildcards", "--no-wildcards-match-slash",
                     *(f"*/{part}" for part in parts)], limit=1800).check("unpacking GCC's source")
        for folder, _, names in os.walk(scratch):
            target = tree / Path(folder).relative_to(scratch)
            target.mkdir(exist_ok=True)
            for name in names:
                os.replace(Path(folder, name), target / name)
