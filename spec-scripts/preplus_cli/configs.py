"""Configurations: what is added to the base flags for one column of a comparison."""

import re
import shlex
from collections.abc import Sequence
from dataclasses import dataclass

from . import plugin
from .errors import UserError

STOCK = "stock"


@dataclass(frozen=True)
class Config:
    name: str
    flags: list[str]  # For GCC.
    settings: list[str]  # For the plugin, as KEY=VALUE. Without any, it is not loaded.


def split_words(text: str, option: str) -> list[str]:
    try:
        return shlex.split(text)
    except ValueError as error:
        raise UserError(f"{option} {text}: {error}") from error


def _from_words(name: str, words: Sequence[str]) -> Config:
    """Read `[stock|ALGORITHM] WORD...`, where a word is a GCC flag or a plugin argument."""
    if not words or not all(words):
        raise UserError(f"configuration '{name}' is empty, or has an empty part")
    first = words[0]
    if first in plugin.ALGORITHMS:
        settings = [f"algo={first}"]
    elif first == STOCK or first.startswith("-"):
        settings = []
    else:
        raise UserError(f"configuration '{name}': '{first}' is neither a flag nor one of "
                        + ", ".join((STOCK, *plugin.ALGORITHMS)) + ". Commas separate "
                        "configurations; for a list, repeat the key, as in "
                        "auto:disable=jumps:disable=operands")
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
    return Config(name, flags, settings)


def parse_short(text: str) -> Config:
    """Read `auto:effort=0:-fno-tree-pre`."""
    return _from_words(text, re.split(r"\s*:\s*", text))


def parse_named(text: str) -> Config:
    """Read `NAME=WORDS`, with the words quoted as for a shell."""
    name, equals, words = text.partition("=")
    if not name or not equals:
        raise UserError(f"--config {text}: expected NAME=WORDS, as in 'quick=auto effort=0'")
    return _from_words(name, split_words(words, "--config"))


def parse_all(short: Sequence[str], named: Sequence[str]) -> list[Config]:
    """Every configuration asked for, with stock first: the others are validated against it."""
    configs = {STOCK: parse_short(STOCK)}
    for config in [*map(parse_short, short), *map(parse_named, named)]:
        if configs.setdefault(config.name, config) != config:
            raise UserError(f"two configurations are named '{config.name}'")
    return list(configs.values())
