"""Print the flags for each half of a profile-guided build.

Give them to every compile and every link, with -O2 or -O3:

  gcc -O2 $(preplus flags generate) prog.c -o prog && ./prog
  gcc -O2 $(preplus flags use) prog.c -o prog
"""

import argparse
import shlex
from pathlib import Path

from .. import build_flags, compiler, plugin
from ..errors import UserError
from ..pgo import injection
from ..profiles import store
from ..wrapper import compiles
from ..wrapper.invocation import current_folder
from ..wrapper.task import Task
from .options import add_compiler, add_plugin, add_settings

HALVES = ("generate", "use")


def register(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("half", nargs="?", metavar="generate|use", help="one half alone (default: both, labelled)")
    add_settings(parser)
    add("--profile-dir", type=Path, metavar="DIR",
        help="the folder of a profile that outlasts moves and edits (default: GCC's own counts, "
             "beside the objects)")
    add("--lines", action="store_true", help="one flag to a line, with no quotes")
    add_compiler(parser)
    add_plugin(parser)


def _lasting(task: Task) -> list[str]:
    return [injection.specs_flag(task), compiles.UNCACHED]


def _generate(folder: Path | None) -> list[str]:
    if folder and store.is_profile(folder):
        store.Profile(folder)
    return [*build_flags.generate(None),
            *(_lasting(Task(generate=str(folder.absolute()))) if folder else [])]


def _stock_use(folder: Path | None, gcc: compiler.Compiler) -> list[str]:
    """The folder need not exist yet, as a Makefile may ask for both halves at its start."""
    if not folder or not store.is_profile(folder) and any(store.count_files(folder)):
        return build_flags.stock_use(folder)
    if store.is_profile(folder) and (profile := store.Profile(folder)).paths:
        profile.require_counts(gcc.driver, gcc.full_version)
    return [*build_flags.stock_use(None),
            *_lasting(Task(use=str(folder.absolute()), root=current_folder()))]


def _flags(half: str, options: argparse.Namespace) -> list[str]:
    if options.profile_dir and options.profile_dir.is_file():
        raise UserError(f"--profile-dir {options.profile_dir}: not a folder")
    if half == "generate":
        return _generate(options.profile_dir)
    gcc = compiler.find(options.cc)
    path = plugin.existing(options.plugin, gcc)
    settings = [build_flags.anchored(setting) for setting in options.settings]
    plugin.require_usable(path, settings, gcc)
    counts_paths = any(setting.startswith("paths-generate=") for setting in settings)
    return [*_stock_use(options.profile_dir, gcc), *plugin.flags(path, settings),
            *(build_flags.path_counters(path) if counts_paths else [])]


def run(options: argparse.Namespace) -> int:
    if options.half in HALVES:
        flags = _flags(options.half, options)
        print("\n".join(flags) if options.lines else shlex.join(flags))
        return 0
    if options.lines or (options.half and "=" not in options.half):
        raise UserError(f"expected generate or use, and found {options.half or 'neither'}")
    options.settings[:0] = filter(None, [options.half])
    print(*(f"{half + ':':10}{shlex.join(_flags(half, options))}" for half in HALVES), sep="\n")
    return 0
