"""Finds the plugin, and spells its arguments."""

import os
import shlex
import shutil
from collections.abc import Iterable
from pathlib import Path

from . import cache, process
from .compiler import Compiler, default_driver, find
from .errors import UserError, require_tool

ALGORITHMS = ("auto", "lcm", "mcpre", "mcpre-comp", "cmp", "compre", "pgpre", "resource", "pde",
              "off")
# Once installed, this is PREFIX/share/preplus, which has no Makefile.
CHECKOUT = Path(__file__).resolve().parents[2]


def in_checkout() -> bool:
    return (CHECKOUT / "Makefile").is_file()


def make_command(compiler: Compiler) -> str:
    """What the user runs to get a plugin for `compiler`."""
    variable = "" if compiler.driver == "gcc" else f" TARGET_CC={shlex.quote(compiler.driver)}"
    if in_checkout():
        return f"make -C {shlex.quote(str(CHECKOUT))}{variable}"
    return f"make install PREFIX={shlex.quote(str(CHECKOUT.parents[1]))}{variable}, in the checkout"


def _folder_for(compiler: Compiler, top: Path) -> Path:
    return top / compiler.machine / compiler.version


def existing(given: Path | None, compiler: Compiler) -> Path:
    """Return `given`, or else this command's plugin for `compiler`. Nothing is built."""
    if given is not None:
        return locate(given)
    top = CHECKOUT / "build" if in_checkout() else CHECKOUT.parents[1] / "lib" / "preplus"
    folder = _folder_for(compiler, top)
    if not (folder / "preplus.so").is_file():
        raise UserError(f"{folder} has no plugin for {compiler.driver}: run "
                        f"{make_command(compiler)}; or give --plugin PATH")
    return folder / "preplus.so"


def require_usable(path: Path, settings: Iterable[str], compiler: Compiler) -> None:
    """Refuse a bad argument, or the wrong plugin, once and not in every compile."""
    outcome = compiler.compile(["-fsyntax-only", *flags(path, settings)])
    if not outcome.ok:
        raise UserError(f"{compiler.driver} refuses the plugin or its arguments:\n"
                        + outcome.stderr.rstrip())


def locate(given: Path | None, jobs: int = 1, *, compiler: Path | None = None,
           build: str = "build") -> Path:
    """Return `given`, or else the installed plugin, or the checkout's once make has run.

    Another `compiler` than TARGET_CC has its plugin built in the folder `build`.
    """
    if given is not None:
        if not given.is_file():
            raise UserError(f"--plugin {given}: no such file")
        return given.absolute()
    gcc = find(str(compiler or default_driver()))
    if not in_checkout():
        return existing(None, gcc)
    # The job server of a calling make is out of reach here.
    env = {name: value for name, value in os.environ.items() if name != "MAKEFLAGS"}
    variables = [f"TARGET_CC={compiler}", f"BUILD={build}"] if compiler else []
    process.run([require_tool("make", "make"), f"-j{jobs}", *variables], cwd=CHECKOUT, env=env,
                limit=3600).check("building the plugin")
    return _folder_for(gcc, CHECKOUT / build) / "preplus.so"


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
