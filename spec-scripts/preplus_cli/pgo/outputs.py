"""Finds what builds steadily print differently, among output that may vary from run to run."""

import collections
import hashlib
import itertools
import re
from collections.abc import Callable, Sequence
from typing import TypeVar

ENOUGH_RUNS = 4
_LONGEST = 1 << 20  # Longer output is compared only as a whole.

# The words of a line, with None for each that has varied; or None if their number has.
_Line = list[bytes | None] | None
T = TypeVar("T")


def _common(old: list[T] | None, new: list[T] | None,
            merge: Callable[[T, T], T]) -> list[T] | None:
    if old is None or new is None or len(old) != len(new):
        return None
    return list(map(merge, old, new))


def _common_words(old: _Line, new: _Line) -> _Line:
    return _common(old, new, lambda a, b: a if a == b else None)


def _differ(this: _Line, that: _Line) -> bool:
    if this is None or that is None:
        return False
    if len(this) != len(that):
        return None not in (*this, *that)
    return any(a != b and None not in (a, b) for a, b in zip(this, that))


def _shown(line: _Line) -> str:
    words = (b"*" if word is None else word for word in line or ())
    return repr(b" ".join(words)[:200].decode(errors="replace"))


class Outputs:
    def __init__(self, ignored: Sequence[re.Pattern[bytes]]) -> None:
        self._ignored = ignored
        self._steady: dict[str, list[_Line] | None] = {}
        self._statuses: dict[str, set[int]] = collections.defaultdict(set)
        self.runs: dict[str, int] = {}

    def _lines(self, output: bytes) -> list[_Line]:
        for pattern in self._ignored:
            output = pattern.sub(b"", output)
        if len(output) > _LONGEST:
            return [[f"(long output, of SHA-256 {hashlib.sha256(output).hexdigest()})".encode()]]
        return [[*line.split(b" ")] for line in output.split(b"\n")]

    def add(self, name: str, output: bytes, status: int = 0) -> None:
        lines = self._lines(output)
        self._steady[name] = _common(self._steady.get(name, lines), lines, _common_words)
        self._statuses[name].add(status)
        self.runs[name] = self.runs.get(name, 0) + 1

    def difference(self, one: str, other: str) -> str | None:
        """The first word that each prints the same every time, and not as the other does."""
        ends = self._statuses[one], self._statuses[other]
        if all(ends) and ends[0].isdisjoint(ends[1]):
            return (f"the exit status is {min(ends[0])} under {one}, and {min(ends[1])} under "
                    f"{other}")
        these, those = self._steady.get(one), self._steady.get(other)
        if these is None or those is None:
            return None
        absent: _Line = [b"(no such line)"]
        for number, (this, that) in enumerate(
                itertools.zip_longest(these, those, fillvalue=absent), 1):
            if _differ(this, that):
                return (f"line {number} is {_shown(this)} under {one}, and {_shown(that)} under "
                        f"{other}")
        return None
