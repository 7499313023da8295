"""Debian's source packages, fetched once and kept unpacked in the cache."""

import functools
import platform
import re
import shutil
import tempfile
from dataclasses import dataclass
from pathlib import Path

from . import cache, process
from .errors import Unavailable

CACHE_KIND = "debian-source"
APT_FOLDER = Path("/etc/apt")
_LIMIT = 900


@dataclass(frozen=True)
class Source:
    tree: Path  # Read only.
    package: str  # Its name and version.


def source_entries(path: Path) -> str:
    """The distribution's entries in one of APT's lists of sources, made to offer source."""
    text = re.sub(r"^\s*#.*\n?", "", path.read_text(errors="replace"), flags=re.MULTILINE)
    if path.suffix == ".sources":
        separator, text = "\n\n", re.sub(r"(?im)^Types:.*", "Types: deb-src", text)
    else:
        separator, text = "\n", re.sub(r"(?m)^\s*deb(-src)?\s", "deb-src ", text)
    return separator.join(dict.fromkeys(
        entry for entry in text.split(separator) if re.search("debian|ubuntu", entry))) + "\n"


@functools.cache
def _apt(folder: Path) -> list[str]:
    """The command apt-get, with lists of its own in `folder`, so that the system's stay as they
    are and no privilege is needed."""
    parts, lists = folder / "sources", folder / "lists"
    shutil.rmtree(parts, ignore_errors=True)
    parts.mkdir(parents=True)
    (lists / "partial").mkdir(parents=True, exist_ok=True)
    for index, path in enumerate(sorted(APT_FOLDER.glob("sources.list*/*"))
                                 + [APT_FOLDER / "sources.list"]):
        if path.suffix in (".list", ".sources") and path.is_file():
            (parts / f"{index}{path.suffix}").write_text(source_entries(path))
    options = {"Dir::Etc::sourcelist": "/dev/null", "Dir::Etc::sourceparts": parts,
               "Dir::State::lists": lists, "Dir::Cache::pkgcache": "",
               "Dir::Cache::srcpkgcache": ""}
    command = ["apt-get", "-q", *(f"-o{name}={value}" for name, value in options.items())]
    # If a list cannot be had, the fetch that needs it says so.
    process.run([*command, "update"], limit=_LIMIT)
    return command


def _download(name: str, folder: Path) -> None:
    for program, package in (("apt-get", "apt"), ("dpkg-source", "dpkg-dev")):
        if not shutil.which(program):
            raise Unavailable(f"its source is Debian's package {name}, and fetching that needs "
                              f"{program}, from the package {package}")
    lists = cache.root() / "apt"
    with tempfile.TemporaryDirectory(dir=folder) as scratch:
        with cache.locked(lists):
            fetched = process.run([*_apt(lists), "source", "--only-source", "--download-only",
                                   name], cwd=Path(scratch), limit=_LIMIT)
        description = next(Path(scratch).glob("*.dsc"), None)
        if not fetched.ok or description is None:
            said = re.search(r"^E: (.*)", fetched.stderr, re.MULTILINE)
            raise Unavailable(f"apt-get cannot fetch the source package {name}: "
                              + (said[1] if said else "it gave no cause"))
        process.run(["dpkg-source", "--no-copy", "-x", description, folder / "tree"],
                    limit=_LIMIT).check(f"unpacking {description.name}")
        (folder / "package").write_text(description.stem.replace("_", " "))


def fetch(name: str) -> Source:
    """The version that this release of the system offered when it was first asked for."""
    release = platform.freedesktop_os_release().get("VERSION_CODENAME", "unknown")
    folder = cache.entry(CACHE_KIND, f"{release}-{name}", functools.partial(_download, name))
    return Source(folder / "tree", (folder / "package").read_text())
