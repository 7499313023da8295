"""Finds what builds steadily print differently, among output that may vary from run to run."""

import hashlib
import itertools
import re
from collections.abc import Sequence

ENOUGH_RUNS = 4
_LONGEST = 1 << 20  # Longer output is compared only as a whole.


class Outputs:
    def __init__(self, ignored: Sequence[re.Pattern[bytes]]) -> None:
        self._ignored = ignored
        self._steady: dict[str, list[bytes | None] | None] = {}  # None for what has varied.
        self.runs: dict[str, int] = {}

    def _lines(self, output: bytes) -> list[bytes | None]:
        for pattern in self._ignored:
            output = pattern.sub(b"", output)
        if len(output) > _LONGEST:
            return [f"(long output, of SHA-256 {hashlib.sha256(output).hexdigest()})".encode()]
        return [*output.split(b"\n")]

    def add(self, name: str, output: bytes) -> None:
        lines = self._lines(output)
        known = self._steady.setdefault(name, lines)
        self._steady[name] = None if known is None or len(known) != len(lines) else [
            old if old == new else None for old, new in zip(known, lines)]
        self.runs[name] = self.runs.get(name, 0) + 1

    def difference(self, one: str, other: str) -> str | None:
        """The first line that each prints the same every time, and not as the other does."""
        these, those = self._steady.get(one), self._steady.get(other)
        if these is None or those is None:
            return None
        pairs = itertools.zip_longest(these, those, fillvalue=b"(no such line)")
        for number, (this, that) in enumerate(pairs, 1):
            if this is not None and that is not None and this != that:
                shown = [line[:200].decode(errors="replace") for line in (this, that)]
                return f"line {number} is {shown[0]!r} under {one}, and {shown[1]!r} under {other}"
        return None
