"""Build an unmodified project with a profile and the plugin.

  preplus build --profile profile -- make -j8

The profile may be from another checkout, and older than the source. The build
says how much of it still matches.
"""

import argparse
import sys
import tempfile
from pathlib import Path

from .. import build_flags, compiler, plugin
from ..errors import UserError
from ..pgo import shell
from ..pgo.builder import Builder
from ..pgo.products import Products
from ..profiles import store, summary
from .options import add_command, add_plugin, add_project, add_settings

_TITLE = "the build"


def percentage(text: str) -> float:
    value = float(text.removesuffix("%"))
    if not 0 <= value <= 100:
        raise argparse.ArgumentTypeError("expected a percentage from 0 to 100")
    return value


def register(parser: argparse.ArgumentParser) -> None:
    add_command(parser, "builds the project")
    add_settings(parser)
    parser.add_argument("--min-match", type=percentage, metavar="PERCENT",
                        help="exit with status 1 if less of the profile's weight matches "
                             "(default: only if none does)")
    add_project(parser)
    add_plugin(parser)


def run(options: argparse.Namespace) -> int:
    shell.require_runnable("the command", options.command, built=False)
    gcc = compiler.find(options.cc)
    profile = store.Profile(options.profile)
    profile.require_counts(gcc.driver, gcc.full_version)
    # This reads every file, so that a damaged one is found before the build.
    if not summary.coverage(profile).functions_run:
        raise UserError(f"{options.profile} has counts of none of its units: train again")
    path = plugin.existing(options.plugin, gcc)
    settings = [build_flags.anchored(setting) for setting in options.settings]
    plugin.require_usable(path, settings, gcc)
    products = Products(options.build_dir)
    with tempfile.TemporaryDirectory(prefix="preplus-") as scratch:
        project = Builder(gcc, options.flags, products, Path(scratch), options.timeout)
        setup = project.using(options.profile, path, settings)
        with products.guarded():
            project.build(_TITLE, options.command, setup, shown=True)
        fits = setup.fits()
    if not fits:
        raise project.did_nothing(_TITLE, "compiled")
    match = summary.match(profile, fits)
    print(*match.lines(), sep="\n", file=sys.stderr)
    if options.min_match is None:
        return int(not match.share)
    if too_little := 100 * match.share < options.min_match:
        print(f"preplus: that is under --min-match {options.min_match:g}", file=sys.stderr)
    return int(too_little)
