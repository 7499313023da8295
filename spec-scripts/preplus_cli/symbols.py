"""Assembler names of functions, and the names that people know them by."""

import re
import shutil
from collections.abc import Iterable

from . import process


def function_of(symbol: str) -> str:
    """The symbol of the whole function, given GCC's spelling of it or that of its cold part."""
    return re.sub(r"^\*|\.cold(\.\d+)?$", "", symbol)


def source_function(symbol: str) -> str:
    """The symbol without the suffixes of GCC's clones, which change with the flags."""
    return re.sub(r"\.(constprop|isra|part|lto_priv|localalias)(\.\d+)?", "", symbol)


def demangle(symbols: Iterable[str]) -> dict[str, str]:
    """A readable name for each symbol, without parameters or template arguments."""
    names = {symbol: symbol for symbol in symbols}
    mangled = [symbol for symbol in names if re.fullmatch(r"_Z[\w.$]+", symbol)]
    if mangled and shutil.which("c++filt"):
        lines = process.output_of(["c++filt", "--no-params", *mangled]).splitlines()
        names.update(zip(mangled, map(_without_templates, lines)))
    return names


def _without_templates(name: str) -> str:
    count = 1
    while count:
        name, count = re.subn(r"(?<!operator)(?<!operator<)<[^<>]*>", "", name)
    return name
