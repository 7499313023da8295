"""Build an unmodified project so that running it counts into a profile.

  preplus instrument --profile profile -- make -j8
  ./prog typical-input

On another machine, GCOV_PREFIX=DIR sends the counts to DIR, for `preplus merge'.
"""

import argparse
import shlex
import sys
import tempfile
from pathlib import Path

from .. import compiler
from ..pgo import builder, shell
from ..pgo.products import Products
from ..profiles import store
from .options import add_command, add_project

_TITLE = "the instrumented build"


def register(parser: argparse.ArgumentParser) -> None:
    add_command(parser, "builds the project")
    add_project(parser)


def run(options: argparse.Namespace) -> int:
    shell.require_runnable("the command", options.command, built=False)
    builder.require_new(options.profile)
    products = Products(options.build_dir)
    with tempfile.TemporaryDirectory(prefix="preplus-") as scratch:
        project = builder.Builder(compiler.find(options.cc), options.flags, products, Path(scratch),
                                  options.timeout)
        setup = project.instrumenting(options.profile)
        store.create(options.profile)
        with products.guarded():
            project.build(_TITLE, options.command, setup, shown=True)
    units = len(store.Profile(options.profile).descriptions())
    if not units:
        raise project.did_nothing(_TITLE, "compiled")
    print(f"Instrumented {units:,} object{'s' * (units != 1)}. Now run the program, by itself or "
          f"by: preplus train --profile {shlex.quote(str(options.profile))} -- COMMAND",
          file=sys.stderr)
    return 0
