"""Reads the DejaGnu directives that say whether and how one of GCC's tests is built.

This is an approximation, which errs towards trying a test: one that stock GCC then cannot build
or run is skipped anyway.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from fnmatch import fnmatchcase

# A Tcl word: text, or a list in braces.
Word = str | list["Word"]

# Effective targets that Linux is not, and those that it is not with each size of pointer. Every
# other one is taken to hold.
_ABSENT = (r"llp64|int16|short_eq_int|freestanding|newlib.*|simulator|run_expensive_tests"
           r"|(arm|avr|powerpc|vmx|vsx)_.*")
_ABSENT_WITH = {"-m64": "ia32|ilp32|x32", "-m32": "lp64|x32|int128", "-mx32": "lp64|ia32"}


@dataclass(frozen=True)
class _Target:
    triplet: str
    absent: str


@dataclass
class Directives:
    action: str = ""  # What dg-do names.
    flags: list[str] = field(default_factory=list)
    sources: list[str] = field(default_factory=list)
    skip: str | None = None


def _words(tokens: Iterator[str]) -> list[Word]:
    """The words up to the brace that closes the current list."""
    words: list[Word] = []
    for token in tokens:
        if token == "}":
            break
        words.append(_words(tokens) if token == "{" else token.strip('"'))
    return words


def _flat(word: Word) -> list[str]:
    return word.split() if isinstance(word, str) else [text for w in word for text in _flat(w)]


def _holds(selector: Word, target: _Target) -> bool:
    if isinstance(selector, str):
        return any(fnmatchcase(target.triplet, name) if name.count("-") > 1
                   else not re.fullmatch(target.absent, name) for name in selector.split())
    if "xfail" in selector:
        wanted = selector[:selector.index("xfail")]
        return not wanted or _holds(wanted, target)
    if selector[:1] == ["target"]:
        return _holds(selector[1:], target)
    if selector[:1] == ["!"]:
        return not _holds(selector[1:], target)
    parts = [_holds(part, target) for part in selector if part not in ("&&", "||")]
    return all(parts) if "&&" in selector else any(parts)


def _any_group_given(groups: Word, flags: Sequence[str]) -> bool:
    """Whether `flags` has all the options of one of the groups."""
    return any(all(any(fnmatchcase(flag, option) for flag in ("", *flags)) for option in group)
               for group in map(_flat, [groups] if isinstance(groups, str) else groups) if group)


def read(text: str, triplet: str, flags: Sequence[str]) -> Directives:
    """What `text` asks for on the target `triplet`, when it is compiled with `flags`."""
    result = Directives()
    size = ["-m64", *(flag for flag in flags if flag in _ABSENT_WITH)][-1]
    target = _Target(triplet, f"{_ABSENT}|{_ABSENT_WITH[size]}")
    for name, rest in re.findall(r"\{\s+dg-([a-z-]+)\s(.*)", text):
        words = _words(iter(re.findall(r'"[^"]*"|[{}]|[^\s{}]+', rest)))
        if not words:
            continue
        first = _flat(words[0])
        selected = len(words) < 2 or _holds(words[1], target)
        if name == "do" and result.action != "run":
            result.action = "".join(first)
            if not selected:
                result.skip = "dg-do names another target"
        elif name == "options" and selected:
            result.flags = first
        elif name == "additional-options" and selected:
            result.flags += first
        elif name == "additional-sources" and selected:
            result.sources += first
        elif name == "require-effective-target" and selected and not _holds(words[0], target):
            result.skip = f"needs the effective target {' '.join(first)}"
        elif name in ("skip-if", "xfail-if", "xfail-run-if") and selected:
            given = [*flags, *result.flags]
            if (_any_group_given(words[2:3] and words[2] or "*", given)
                    and not _any_group_given(words[3:4] and words[3], given)):
                result.skip = f"dg-{name} applies"
    return result
