"""Run an instrumented program, add its counts to the profile, and say what ran.

  preplus train --profile profile -- ./prog typical-input

The program counts without this command too. This also stops the servers that
the command leaves running, and reports each process that lost its counts.
"""

import argparse
import contextlib
import os
import sys
import tempfile
from pathlib import Path

from .. import compiler
from ..errors import UserError
from ..pgo import shell, training
from ..pgo.builder import Builder
from ..pgo.products import Products
from ..profiles import store, summary
from .options import add_command, add_compiler


def register(parser: argparse.ArgumentParser) -> None:
    add_command(parser, "runs the program on typical input")
    add_compiler(parser)


def run(options: argparse.Namespace) -> int:
    shell.require_runnable("the command", options.command, built=True)
    store.Profile(options.profile)
    env = dict(os.environ)
    with tempfile.TemporaryDirectory(prefix="preplus-") as scratch:
        # A training such as `make check' builds too. But its machine may have no compiler.
        with contextlib.suppress(UserError):
            env = Builder(compiler.find(options.cc), [], Products([]), Path(scratch),
                          options.timeout).instrumenting(options.profile).injection.env
        warnings = training.train(options.command, options.profile, env, options.timeout,
                                  shown=True)
    print(*summary.coverage(store.Profile(options.profile)).lines(), *warnings, sep="\n",
          file=sys.stderr)
    return 0
