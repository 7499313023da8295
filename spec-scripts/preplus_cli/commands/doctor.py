"""Check the compiler, its headers, the plugin and the profiles.

Each fault comes with the command that mends it, and makes the exit status 1.
"""

import argparse
from pathlib import Path

from ..doctor import profiles, toolchain
from ..doctor.finding import FAULT
from ..errors import UserError
from .options import add_compiler, add_plugin


def register(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folders", type=Path, nargs="*", metavar="DIR",
                        help="where profiles and their sources are (default: this folder)")
    add_compiler(parser)
    add_plugin(parser)


def run(options: argparse.Namespace) -> int:
    for folder in options.folders:
        if not folder.is_dir():
            raise UserError(f"{folder}: no such folder")
    gcc, findings = toolchain.examine(options.cc, options.plugin)
    findings += profiles.examine(options.folders or [Path()], gcc, wanted=bool(options.folders))
    for finding in findings:
        print(str(finding).encode(errors="replace").decode())
    return int(any(finding.level == FAULT for finding in findings))
