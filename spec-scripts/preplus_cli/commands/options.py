"""Argument types and options that subcommands share."""

import argparse
from collections.abc import Callable, Sequence
from pathlib import Path

from ..compiler import default_driver


def at_least(minimum: int) -> Callable[[str], int]:
    def whole_number(text: str) -> int:
        if not text.isdecimal() or int(text) < minimum:
            raise argparse.ArgumentTypeError(f"expected a whole number from {minimum} up")
        return int(text)
    return whole_number


def seconds(text: str) -> float:
    if not 0 < float(text) <= 1e6:
        raise argparse.ArgumentTypeError("expected seconds, above 0 and up to 1000000")
    return float(text)


def comma_list(text: str) -> list[str]:
    items = [item.strip() for item in text.split(",") if item.strip()]
    if not items:
        raise argparse.ArgumentTypeError("the list is empty")
    return items


def some_of(names: Sequence[str]) -> Callable[[str], list[str]]:
    def chosen(text: str) -> list[str]:
        items = comma_list(text)
        for item in items:
            if item not in names:
                raise argparse.ArgumentTypeError(f"'{item}' is not one of {', '.join(names)}")
        return list(dict.fromkeys(items))
    return chosen


def add_plugin(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--plugin", type=Path, metavar="PATH",
                        help="the plugin to load (default: the installed one, or the checkout's)")


def add_scheduler(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--scheduler", metavar="ADDRESS",
                        help="spread the work over this Dask cluster (default: local processes)")


def add_compiler(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--cc", default=default_driver(), metavar="GCC",
                        help="the compiler (default: $TARGET_CC, or gcc)")


def add_settings(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("settings", nargs="*", metavar="KEY=VALUE",
                        help="the plugin's arguments, such as effort=2")


def add_configs(parser: argparse.ArgumentParser, default: str) -> None:
    parser.add_argument("--configs", type=comma_list, action="extend", default=[], metavar="A,B",
                        help=f"configurations to compare with stock (default: {default})")
    parser.add_argument("--config", action="append", default=[], metavar="NAME=WORDS",
                        help="a named configuration; may be repeated")


def add_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--flags", default="-O2", help="flags of every build (default: -O2)")


def _join_flag_values(arguments: list[str]) -> list[str]:
    """Make `--flags -O3` into `--flags=-O3`: argparse would take the value for an option."""
    joined: list[str] = []
    for argument in arguments:
        if joined and joined[-1] in ("--flags", "--configs", "--config", "--csmith-options"):
            joined[-1] += f"={argument}"
        else:
            joined.append(argument)
    return joined


def parse(parser: argparse.ArgumentParser, arguments: list[str]) -> argparse.Namespace:
    """Unlike argparse alone, this takes the plugin's arguments on both sides of an option."""
    options, rest = parser.parse_known_args(_join_flag_values(arguments))
    if rest and ("settings" not in options or any(word.startswith("-") for word in rest)):
        parser.error(f"unrecognized arguments: {' '.join(rest)}")
    if rest:
        options.settings += rest
    return options
