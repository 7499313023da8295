"""Build the C compiler for Itanium, unless it is in the cache, and print its path.

It is built from Debian's gcc-12-source. `make ia64' also installs the packages
that this needs, and builds the plugin for it.
"""

import argparse
import os
import sys

from ..ia64 import compiler
from .options import at_least


def register(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--jobs", "-j", type=at_least(1), default=len(os.sched_getaffinity(0)),
                        metavar="N", help="compiles at a time (default: one for each processor)")
    parser.set_defaults(resumes=True)


def run(options: argparse.Namespace) -> int:
    print(compiler.build(options.jobs, lambda text: print(text, file=sys.stderr)))
    return 0
