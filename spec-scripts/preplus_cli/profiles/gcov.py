"""Reads and writes GCC's files of counts (.gcda), and reads the names in its notes (.gcno)."""

import struct
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from ..errors import UserError

ARCS = 0  # The kind of counter that counts edges.

_COUNTS_MAGIC = 0x67636461  # "gcda"
_NOTES_MAGIC = 0x67636E6F  # "gcno"
_FUNCTION_TAG = 0x01000000
_SUMMARY_TAG = 0xA1000000
_FIRST_COUNTER_TAG = 0x01A10000
_COUNTER_TAG_STEP = 1 << 17
_COUNTER_TAGS = range(_FIRST_COUNTER_TAG, _FIRST_COUNTER_TAG + 16 * _COUNTER_TAG_STEP,
                      _COUNTER_TAG_STEP)
_WORD = (1 << 32) - 1
_MOST_ZEROS = 1 << 27  # In bytes. No function has so many counters.


class Damaged(UserError):
    def __init__(self, path: Path) -> None:
        super().__init__(f"{path} is damaged: it is no whole file of GCC's counts")


@dataclass(frozen=True)
class Header:
    data: bytes
    order: str  # Of bytes, as struct spells it.
    major: int
    minor: int

    @property
    def version(self) -> str:
        return f"{self.major}.{self.minor}"

    @property
    def unit(self) -> int:
        """The bytes that a length counts in."""
        return 1 if self.major >= 12 else 4


@dataclass
class Function:
    ident: int  # For a static function, a hash of its name and of the paths of source and object.
    line_checksum: int
    graph_checksum: int
    counters: dict[int, list[int]] = field(default_factory=dict)  # By kind.

    @property
    def weight(self) -> int:
        return sum(self.counters.get(ARCS, ()))


@dataclass
class Counts:
    header: Header
    runs: int = 0
    peak: int = 0  # The sum of each run's greatest count, by which GCC judges what is hot.
    # None holds the place of a copy that the linker dropped.
    slots: list[Function | None] = field(default_factory=list)

    @property
    def functions(self) -> list[Function]:
        return [function for function in self.slots if function]

    @property
    def weight(self) -> int:
        return sum(function.weight for function in self.functions)


def _header(data: bytes, magic: int, path: Path) -> Header:
    order = next((order for order in "<>" if data[:4] == struct.pack(f"{order}I", magic)), None)
    if not order or len(data) < 16:
        raise Damaged(path)
    tens, units, minor, _ = struct.unpack_from(f"{order}I", data, 4)[0].to_bytes(4, "big")
    major = (tens - ord("A")) * 10 + units - ord("0")
    return Header(data[:16 if major >= 12 else 12], order, major, minor - ord("0"))


def header_of(path: Path) -> Header:
    with path.open("rb") as file:
        return _header(file.read(16), _COUNTS_MAGIC, path)


def _records(data: bytes, at: int, header: Header) -> Iterator[tuple[int, bytes]]:
    """Each tag and its contents. Raises struct.error if one is cut short."""
    while at < len(data):
        tag, length = struct.unpack_from(f"{header.order}Ii", data, at)
        size = abs(length) * header.unit
        # A negative length stands for counters that are all zero, and not stored.
        if size > (_MOST_ZEROS if length < 0 else len(data) - at - 8):
            raise struct.error
        yield tag, bytes(size) if length < 0 else data[at + 8:at + 8 + size]
        at += 8 + size * (length > 0)


def read_counts(path: Path) -> Counts:
    data = path.read_bytes()
    header = _header(data, _COUNTS_MAGIC, path)
    counts, order = Counts(header), header.order
    try:
        # The closing word is what shows that no record is missing.
        for tag, body in _records(data[:-4], len(header.data), header):
            if tag == _SUMMARY_TAG:
                counts.runs, counts.peak = struct.unpack(f"{order}II", body)
            elif tag == _FUNCTION_TAG:
                counts.slots.append(Function(*struct.unpack(f"{order}3I", body)) if body else None)
            elif tag in _COUNTER_TAGS and counts.slots and (function := counts.slots[-1]):
                function.counters[_COUNTER_TAGS.index(tag)] = [
                    high << 32 | low for low, high in struct.iter_unpack(f"{order}Ii", body)]
            else:
                raise Damaged(path)
    except struct.error as error:
        raise Damaged(path) from error
    if not data.endswith(bytes(4)):
        raise Damaged(path)
    return counts


def write_counts(path: Path, counts: Counts) -> None:
    order = counts.header.order

    def record(tag: int, *words: int) -> bytes:
        return struct.pack(f"{order}{2 + len(words)}I", tag, len(words) * 4 // counts.header.unit,
                           *words)

    parts = [counts.header.data,
             record(_SUMMARY_TAG, min(counts.runs, _WORD), min(counts.peak, _WORD))]
    for function in counts.slots:
        if not function:
            parts.append(record(_FUNCTION_TAG))
            continue
        parts.append(record(_FUNCTION_TAG, function.ident, function.line_checksum,
                            function.graph_checksum))
        parts += [record(_COUNTER_TAGS[kind], *(half & _WORD for value in values
                                                for half in (value, value >> 32)))
                  for kind, values in function.counters.items()]
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(b"".join([*parts, bytes(4)]))


def read_names(path: Path) -> dict[str, tuple[int, int]]:
    """Each function's number and the checksum of its flow graph, by symbol."""
    data = path.read_bytes()
    header = _header(data, _NOTES_MAGIC, path)
    names = {}
    try:
        # The compiler's folder and a flag come before the records.
        length, = struct.unpack_from(f"{header.order}I", data, len(header.data))
        for tag, body in _records(data, len(header.data) + 8 + length * header.unit, header):
            if tag == _FUNCTION_TAG:
                ident, _, checksum = struct.unpack_from(f"{header.order}3I", body)
                names[body[16:].partition(b"\0")[0].decode(errors="replace")] = (ident, checksum)
    except struct.error as error:
        raise Damaged(path) from error
    return names
