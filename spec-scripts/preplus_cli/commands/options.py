"""Argument types and options that subcommands share."""

import argparse
import re
import shlex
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


def shell_words(text: str) -> list[str]:
    try:
        return shlex.split(text)
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error).lower()) from error


def pattern(text: str) -> re.Pattern[bytes]:
    try:
        return re.compile(text.encode(errors="surrogateescape"), re.MULTILINE)
    except re.error as error:
        raise argparse.ArgumentTypeError(f"not a regular expression: {error}") from error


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


def add_project(parser: argparse.ArgumentParser) -> None:
    """The options of the commands that inject flags into a project's build."""
    parser.add_argument("--flags", type=shell_words, action="extend", default=[], metavar="FLAGS",
                        help="more flags of GCC for every compile and link, such as '-O3 -flto'")
    parser.add_argument("--build-dir", type=Path, action="append", default=[], metavar="DIR",
                        help="a folder of objects outside this one; may be repeated")
    add_compiler(parser)


def add_command(parser: argparse.ArgumentParser, what: str) -> None:
    """The words after `--`, which `parse` puts in `command`."""
    parser.usage = "%(prog)s --profile DIR [option ...] -- COMMAND..."
    parser.epilog = f"COMMAND {what}. If it is one word, sh runs it."
    parser.add_argument("--profile", type=Path, required=True, metavar="DIR",
                        help="the profile's folder")
    parser.add_argument("--timeout", type=seconds, default=86400.0, metavar="SECONDS",
                        help="stop the command after this long (default: a day)")


def _join_flag_values(arguments: list[str]) -> list[str]:
    """Make `--flags -O3` into `--flags=-O3`: argparse would take the value for an option."""
    joined: list[str] = []
    for argument in arguments:
        if joined and joined[-1] in ("--flags", "--configs", "--config", "--csmith-options"):
            joined[-1] += f"={argument}"
        else:
            joined.append(argument)
    return joined


def parse(parser: argparse.ArgumentParser, arguments: list[str], *,
          takes_command: bool = False) -> argparse.Namespace:
    """Unlike argparse alone, this takes the plugin's arguments on both sides of an option."""
    end = arguments.index("--") if takes_command and "--" in arguments else len(arguments)
    options, rest = parser.parse_known_args(_join_flag_values(arguments[:end]))
    if takes_command:
        words = arguments[end + 1:]
        if not any(words):
            parser.error("give the command last, after --")
        options.command = words[0] if len(words) == 1 else shlex.join(words)
    if rest and ("settings" not in options or any(word.startswith("-") for word in rest)):
        parser.error(f"unrecognized arguments: {' '.join(rest)}")
    if rest:
        options.settings += rest
    return options
