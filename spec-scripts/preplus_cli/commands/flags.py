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
from .options import add_compiler, add_plugin, add_settings

HALVES = ("generate", "use")


def register(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("half", nargs="?", metavar="generate|use", help="one half alone (default: both, labelled)")
    add_settings(parser)
    add("--profile-dir", type=Path, metavar="DIR",
        help="where profiles go (default: beside the objects)")
    add("--lines", action="store_true", help="one flag to a line, with no quotes")
    add_compiler(parser)
    add_plugin(parser)


def _flags(half: str, options: argparse.Namespace) -> list[str]:
    if half == "generate":
        return build_flags.generate(options.profile_dir)
    gcc = compiler.find(options.cc)
    path = plugin.existing(options.plugin, gcc)
    settings = [build_flags.anchored(setting) for setting in options.settings]
    plugin.require_usable(path, settings, gcc)
    counts_paths = any(setting.startswith("paths-generate=") for setting in settings)
    return [*build_flags.use(options.profile_dir, path, settings),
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
