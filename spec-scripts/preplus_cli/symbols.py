"""Assembler names of functions, and the names that people know them by."""

import re
import shutil
import tempfile
from collections.abc import Iterable

from . import process


def function_of(symbol: str) -> str:
    """The symbol of the whole function, given GCC's spelling of it or that of its cold part."""
    return re.sub(r"^\*|\.cold(\.\d+)?$", "", symbol)


def source_function(symbol: str) -> str:
    """The symbol without the suffixes of GCC's clones, which change with the flags."""
    return re.sub(r"\.(constprop|isra|part|lto_priv|localalias)(\.\d+)?", "", symbol)


def _filtered(symbols: Iterable[str], *options: str) -> dict[str, str]:
    """What c++filt makes of those symbols that are C++'s."""
    mangled = [symbol for symbol in set(symbols) if re.fullmatch(r"_Z[\w.$]+", symbol, re.ASCII)]
    if not mangled or not shutil.which("c++filt"):
        return {}
    # They may be too many for a command line.
    with tempfile.NamedTemporaryFile("w") as file:
        print(*mangled, sep="\n", file=file, flush=True)
        lines = process.output_of(["sh", "-c", 'exec c++filt "$@" < "$0"', file.name, *options])
    return dict(zip(mangled, lines.splitlines()))


def signatures(symbols: Iterable[str]) -> dict[str, str]:
    """The full name of each symbol of C++, with template arguments and parameters."""
    return _filtered(symbols)


def demangle(symbols: Iterable[str]) -> dict[str, str]:
    """A readable name for each symbol, without parameters or template arguments."""
    names = {symbol: symbol for symbol in symbols}
    return names | {symbol: _without_templates(name)
                    for symbol, name in _filtered(names, "--no-params").items()}


def _without_templates(name: str) -> str:
    count = 1
    while count:
        name, count = re.subn(r"(?<!operator)(?<!operator<)<[^<>]*>", "", name)
    return name
