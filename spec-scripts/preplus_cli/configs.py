"""Configurations: what is added to the base flags for one column of a comparison."""

import re
import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from . import plugin
from .errors import UserError

STOCK = "stock"
BOLT = "bolt"
PLANTED_SLOWDOWN = 0.01


@dataclass(frozen=True)
class Config:
    name: str
    flags: list[str]  # For GCC.
    settings: list[str]  # For the plugin, as KEY=VALUE. Without any, it is not loaded.
    clang: bool = False  # In place of GCC.
    profiled: bool = True
    bolt: bool = False  # BOLT rewrites the linked program.
    planted: bool = False  # The program wastes PLANTED_SLOWDOWN of its time.


# The first words of a configuration, and what each starts from.
GCC_BASES = {STOCK: Config("", [], []),
             **{name: Config("", [], [f"algo={name}"]) for name in plugin.ALGORITHMS}}
_RIVALS = {"clang": Config("", [], [], clang=True),
           "no-profile": Config("", [], [], profiled=False)}
BENCH_BASES = {
    **GCC_BASES, **_RIVALS, BOLT: Config("", [], [], bolt=True),
    **{f"{name}+{BOLT}": replace(base, bolt=True) for name, base in (GCC_BASES | _RIVALS).items()},
    "control": Config("", [], []), "planted": Config("", [], [], planted=True)}
Bases = Mapping[str, Config]


def split_words(text: str, option: str) -> list[str]:
    try:
        return shlex.split(text)
    except ValueError as error:
        raise UserError(f"{option} {text}: {error}") from error


def _from_words(name: str, words: Sequence[str], bases: Bases) -> Config:
    """Read `[BASE] WORD...`, where a word is a GCC flag or a plugin argument."""
    if not words or not all(words):
        raise UserError(f"configuration '{name}' is empty, or has an empty part")
    first = words[0]
    base = bases.get(STOCK if first.startswith("-") else first)
    if base is None:
        raise UserError(f"configuration '{name}': '{first}' is neither a flag nor one of "
                        + ", ".join(each for each in bases if "+" not in each or "auto" in each)
                        + ". Commas separate configurations; for a list, repeat the key, as in "
                        "auto:disable=jumps:disable=operands")
    settings = list(base.settings)
    flags: list[str] = []
    for word in words if first.startswith("-") else words[1:]:
        if word.startswith(plugin.argument("")):
            settings.append(word.removeprefix(plugin.argument("")))
        elif word.startswith("-") or flags[-1:] == ["--param"]:
            flags.append(word)
        elif settings:
            settings.append(word)
        else:
            raise UserError(f"configuration '{name}': the plugin argument '{word}' needs an "
                            f"algorithm, as in auto:{word}")
    if settings and base.clang:
        raise UserError(f"configuration '{name}': Clang cannot load the plugin")
    return replace(base, name=name, flags=flags, settings=settings)


def parse_short(text: str, bases: Bases = GCC_BASES) -> Config:
    """Read `auto:effort=0:-fno-tree-pre`."""
    return _from_words(text, re.split(r"\s*:\s*", text), bases)


def parse_named(text: str, bases: Bases = GCC_BASES) -> Config:
    """Read `NAME=WORDS`, with the words quoted as for a shell."""
    name, equals, words = text.partition("=")
    if not name or not equals:
        raise UserError(f"--config {text}: expected NAME=WORDS, as in 'quick=auto effort=0'")
    return _from_words(name, split_words(words, "--config"), bases)


def parse_all(short: Sequence[str], named: Sequence[str],
              bases: Bases = GCC_BASES) -> list[Config]:
    """Every configuration asked for, with stock first: the others are validated against it."""
    configs = {STOCK: parse_short(STOCK)}
    for config in [*(parse_short(text, bases) for text in short),
                   *(parse_named(text, bases) for text in named)]:
        if configs.setdefault(config.name, config) != config:
            raise UserError(f"two configurations are named '{config.name}'")
    return list(configs.values())
