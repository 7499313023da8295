"""Finds the plugin, and spells its arguments."""

import os
import shutil
from collections.abc import Iterable
from pathlib import Path

from . import cache, process
from .errors import UserError, require_tool

ALGORITHMS = ("auto", "lcm", "mcpre", "mcpre-comp", "cmp", "compre", "pgpre", "resource", "pde",
              "off")
CHECKOUT = Path(__file__).resolve().parents[2]


def locate(given: Path | None, jobs: int = 1, *, compiler: Path | None = None,
           build: str = "build") -> Path:
    """Return `given`, or else the checkout's plugin, brought up to date by make.

    A plugin for another `compiler` than TARGET_CC needs a `build` folder of its own.
    """
    if given is not None:
        if not given.is_file():
            raise UserError(f"--plugin {given}: no such file")
        return given.absolute()
    if not (CHECKOUT / "Makefile").is_file():
        raise UserError(f"{CHECKOUT} has no Makefile to build the plugin with: give --plugin PATH")
    # The job server of a calling make is out of reach here.
    env = {name: value for name, value in os.environ.items() if name != "MAKEFLAGS"}
    variables = [f"TARGET_CC={compiler}", f"BUILD={build}"] if compiler else []
    process.run([require_tool("make", "make"), f"-j{jobs}", *variables], cwd=CHECKOUT, env=env,
                limit=3600).check("building the plugin")
    return CHECKOUT / build / "preplus.so"


def snapshot(path: Path) -> Path:
    """Return a copy whose folder is named by its content, and which no rebuild touches."""
    def copy(folder: Path) -> None:
        if cache.file_digest(Path(shutil.copy(path, folder / "preplus.so"))) != folder.name:
            raise UserError(f"{path} changed while it was being copied: try again")

    return cache.entry("plugins", cache.file_digest(path), copy) / "preplus.so"


def argument(setting: str) -> str:
    """The GCC flag for KEY or KEY=VALUE."""
    return f"-fplugin-arg-preplus-{setting}"


def flags(path: Path, settings: Iterable[str]) -> list[str]:
    return [f"-fplugin={path}", *map(argument, settings)]
