"""Finds LLVM's programs, which build the configurations that a user could pick instead."""

import functools
import os
import re
import shutil
from pathlib import Path

from .. import process
from ..errors import Unavailable

_RELEASE = 19
_DRIVERS = {"c": "clang", "c++": "clang++"}


def _folders() -> list[str]:
    """The one that the user named, or else Debian's from the newest down, and then the path."""
    if named := os.environ.get("PREPLUS_LLVM"):
        return [named]
    debian = sorted(map(str, Path("/usr/lib").glob("llvm-[0-9]*/bin")),
                    key=lambda name: list(map(int, re.findall(r"\d+", name))), reverse=True)
    return [*debian, *os.get_exec_path()]


def tool(name: str, package: str) -> str:
    found = shutil.which(name, path=os.pathsep.join(_folders()))
    if found is None:
        raise Unavailable(f"{name} is not installed: apt-get install {package}-{_RELEASE}")
    return os.path.abspath(found)


def require_library(path: Path, package: str) -> None:
    if not path.is_file():
        raise Unavailable(f"{path.name} is not installed: apt-get install {package}-{_RELEASE}-dev")


def driver(language: str) -> str:
    if language not in _DRIVERS:
        raise Unavailable(f"Clang does not compile {language.capitalize()}")
    return tool(_DRIVERS[language], "clang")


@functools.cache
def _profile_library(clang: str) -> Path:
    link = process.run([clang, "-###", "-fprofile-generate", os.devnull], limit=120).stderr
    named = re.search(r'"([^"]*libclang_rt\.profile[^"]*)"', link)
    return Path(named[1] if named else "libclang_rt.profile.a")


def profile_merger() -> str:
    """llvm-profdata, if all that Clang's training needs is here."""
    require_library(_profile_library(driver("c")), "libclang-rt")
    return tool("llvm-profdata", "llvm")
