"""A function's source, with each remark under its line."""

import collections
import functools
import re
from dataclasses import dataclass, field
from pathlib import Path

from .functions import Details, Remark, Subject

_CONTEXT = 2  # Lines on each side of a remark.
_LONGEST_FUNCTION = 200  # Of a longer one, only the lines near remarks are shown.
_LONGEST_LINE = 400
_TAG = re.compile(r" \[(\S+) in .*, transformation \d+\]$")


@dataclass(frozen=True)
class Note:
    kind: str
    text: str
    times: int


@dataclass(frozen=True)
class Line:
    number: int
    text: str
    notes: list[Note]


@dataclass
class Excerpt:
    file: str
    warning: str = ""
    lines: list[Line] = field(default_factory=list)


@functools.lru_cache(maxsize=16)
def _lines_of(path: Path) -> list[bytes] | None:
    try:
        return path.read_bytes().splitlines() if path.is_file() else None
    except (OSError, ValueError):
        return None


def _notes(remarks: list[Remark]) -> list[Note]:
    counts = collections.Counter((remark.kind, _TAG.sub(r" [\1]", remark.text))
                                 for remark in remarks)
    return [Note(kind, text, times) for (kind, text), times in counts.items()]


def _excerpt(file: str, path: Path, written: float, body: range,
             remarks: dict[int, list[Remark]]) -> Excerpt:
    source = _lines_of(path)
    excerpt = Excerpt(file)
    if source is None:
        excerpt.warning = f"{path} cannot be read; --source-dir says where it was compiled."
    elif path.stat().st_mtime > written:
        excerpt.warning = "It has changed since it was compiled, so lines may have shifted."
    texts = source or []
    near = {number + offset for number in remarks for offset in range(-_CONTEXT, _CONTEXT + 1)}
    for number in sorted(near.union(body)):
        exists = 0 < number <= len(texts)
        if exists or number in remarks:
            text = texts[number - 1].decode(errors="replace") if exists else ""
            notes = _notes(remarks.get(number, []))
            excerpt.lines.append(Line(number, text[:_LONGEST_LINE], notes))
    return excerpt


def excerpts(subject: Subject, details: Details, source_dir: Path | None) -> list[Excerpt]:
    """The function's own file, and then those of the code that was inlined into it."""
    by_file: dict[str, dict[int, list[Remark]]] = {details.file: {}}
    for remark in details.remarks:
        file, line = (remark.file, remark.line) if remark.file else (details.file, details.line)
        by_file.setdefault(file, {}).setdefault(line, []).append(remark)
    last = details.last_line if 0 <= details.last_line - details.line < _LONGEST_FUNCTION else 0
    body = range(details.line, max(details.line, last) + 1)
    return [_excerpt(file, (source_dir or subject.folder) / file, subject.origin.stat().st_mtime,
                     body if file == details.file else range(0), remarks)
            for file, remarks in by_file.items()]
