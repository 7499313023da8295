"""Scales, adds and renumbers counts. Each kind of counter has its own rule."""

import collections
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

from ..errors import UserError
from .gcov import Counts, Function

# The kinds, in GCC's order. Those that are not named here hold bits.
_SUMS = (0, 1, 2, 5)
_COMMON_VALUES = 3
_CALL_TARGETS = 4
_FIRST_RUN = 7
_MOST_VALUES = 32
_GREATEST = 1 << 60  # GCC's own arithmetic on counts has 61 bits.

# How often a place ran, negated if some of its values were lost; and the count of each value.
_Histogram = tuple[int, Mapping[int, int]]


def _histograms(words: list[int]) -> Iterator[_Histogram]:
    at = 0
    while at + 2 <= len(words):
        end = at + 2 + 2 * max(words[at + 1], 0)
        yield words[at], dict(zip(words[at + 2:end:2], words[at + 3:end:2]))
        at = end


def _words(histogram: _Histogram) -> list[int]:
    total, values = histogram
    kept = sorted(values.items(), key=lambda item: -item[1])[:_MOST_VALUES]
    return [-abs(total) if len(kept) < len(values) else total, len(kept),
            *(word for pair in kept for word in pair)]


def _each_histogram(words: list[int], change: Callable[[_Histogram], _Histogram]) -> list[int]:
    return [word for histogram in _histograms(words) for word in _words(change(histogram))]


def _with_counters(counts: Counts, change: Callable[[int, list[int]], list[int]]) -> Counts:
    return replace(counts, slots=[function and replace(function, counters={
        kind: change(kind, words) for kind, words in function.counters.items()})
        for function in counts.slots])


def scaled(counts: Counts, weight: float) -> Counts:
    """What ran at all still ran once."""
    def times(count: int) -> int:
        if abs(count) * weight > _GREATEST:
            raise UserError(f"the weight {weight:g} makes the counts too large for GCC")
        return round(count * weight) or (count > 0) - (count < 0)

    def change(kind: int, words: list[int]) -> list[int]:
        if kind in (_COMMON_VALUES, _CALL_TARGETS):
            return _each_histogram(words, lambda old: (
                times(old[0]), {value: times(count) for value, count in old[1].items()}))
        return list(map(times, words)) if kind in _SUMS else words

    if weight == 1:
        return counts
    return replace(_with_counters(counts, change), runs=times(counts.runs), peak=times(counts.peak))


def renumbered(counts: Counts, numbers: Mapping[int, int | None]) -> Counts:
    """Functions are renumbered as the targets of calls too. Those that get None are dropped."""
    def change(kind: int, words: list[int]) -> list[int]:
        return words if kind != _CALL_TARGETS else _each_histogram(words, lambda old: (
            old[0], {numbers.get(value) or value: count for value, count in old[1].items()}))

    def moved(function: Function) -> Function | None:
        number = numbers.get(function.ident, function.ident)
        return None if number is None else replace(function, ident=number)

    result = _with_counters(counts, change)
    return replace(result, slots=[function and moved(function) for function in result.slots])


def _added_words(kind: int, ours: list[int], theirs: list[int]) -> list[int]:
    if kind in (_COMMON_VALUES, _CALL_TARGETS):
        pairs = list(_histograms(ours)), list(_histograms(theirs))
        if len(pairs[0]) != len(pairs[1]):
            return ours
        return [word for (one, these), (other, those) in zip(*pairs) for word in _words((
            (abs(one) + abs(other)) * (-1 if min(one, other) < 0 else 1),
            collections.Counter(these) + collections.Counter(those)))]
    if len(ours) != len(theirs):
        return ours
    if kind == _FIRST_RUN:
        return [min(one or other, other or one) for one, other in zip(ours, theirs)]
    return [one + other if kind in _SUMS else one | other for one, other in zip(ours, theirs)]


def added(ours: Counts, theirs: Counts) -> Counts:
    """Where two functions have one number but different flow graphs, ours stands."""
    slots = list(ours.slots)
    places = {function.ident: index for index, function in enumerate(slots) if function}
    for index, other in enumerate(theirs.slots):
        if not other:
            continue
        if other.ident not in places:
            # libgcov expects each function in its place, should a program add to the file.
            if index < len(slots) and not slots[index]:
                slots[index] = other
            else:
                slots.append(other)
        elif (own := slots[places[other.ident]]) and own.graph_checksum == other.graph_checksum:
            slots[places[other.ident]] = replace(own, counters={
                kind: _added_words(kind, words, other.counters.get(kind, []))
                for kind, words in own.counters.items()})
    return Counts(ours.header, ours.runs + theirs.runs, ours.peak + theirs.peak, slots)
