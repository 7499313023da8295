"""Counts the lines of code of each pass in a checkout."""

import re
from pathlib import Path

_ROW = re.compile(r'\{"([\w-]+)",\s+Family::[^}]*?(\w+)\}')
_INCLUDE = re.compile(r'^#include "(.*)"', re.MULTILINE)
# The pass `trial' lives beside the driver of all passes, and does its work elsewhere.
_OWN_FOLDER = {"gcc-support/pass": "gcc-support/trials"}


def _own_files(root: Path, header: str) -> set[Path]:
    """`header`, what it needs from the pass's own folder, and the source of each."""
    folder = str(Path(header).parent)
    folder = _OWN_FOLDER.get(folder, folder)
    found: set[Path] = set()
    waiting = [header]
    while waiting:
        stem = root / waiting.pop()
        for path in {stem, stem.with_suffix(".cc")} - found:
            if path.is_file():
                found.add(path)
                waiting += [name for name in _INCLUDE.findall(path.read_text("utf-8"))
                            if str(Path(name).parent) == folder]
    return found


def _code_lines(path: Path) -> int:
    lines = (line.strip() for line in path.read_text("utf-8").splitlines())
    return sum(1 for line in lines if line and not line.startswith("//"))


def lines_of_code(root: Path) -> dict[str, int]:
    """By pass, without blank lines and comments. A file that passes share counts for each."""
    table = (root / "plugin/pipeline.cc").read_text("utf-8")
    headers = {name: (root / name).read_text("utf-8") for name in _INCLUDE.findall(table)}
    return {name: sum(map(_code_lines, _own_files(root, header)))
            for name, factory in _ROW.findall(table)
            for header, text in headers.items() if f" {factory}(" in text}
