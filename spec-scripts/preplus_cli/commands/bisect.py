"""Find the file, the function, the pass and the change that make a test fail.

The commands are run by sh in the current folder. The plugin and a profile are
added to the build as `preplus build' adds them:

  preplus bisect --build make --test './program --self-test' --profile DIR

A build that loads the plugin itself needs no --profile. If the build fails, the
search is for the cause of that.
"""

import argparse
import sys
import tempfile
from pathlib import Path

from .. import build_flags, compiler, plugin
from ..bisection import verdict
from ..bisection.project import Project, Step
from ..bisection.search import NoPlugin
from ..errors import UserError
from ..pgo import shell, training
from ..pgo.builder import Builder
from ..pgo.injection import Injection
from ..pgo.products import Products
from ..profiles import store
from .options import add_plugin, add_project, add_settings, seconds


def _profile_of_pgo() -> Path | None:
    """The latest run's: each one that finds its folder in use takes the next number."""
    found = [*Path().glob("preplus-pgo/profile"), *Path().glob("preplus-pgo.[0-9]*/profile")]
    return max(found, key=lambda path: (len(str(path)), path)) if found else None


def register(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--build", required=True, metavar="COMMAND", help="builds the project")
    add("--test", required=True, metavar="COMMAND", help="exits with status 0 if the build is good")
    source = parser.add_mutually_exclusive_group()
    source.add_argument("--profile", type=Path, metavar="DIR",
                        help="the profile (default: the last of pgo's, or the counts beside the "
                             "objects, unless the build loads the plugin itself)")
    source.add_argument("--train", metavar="COMMAND", help="makes a profile first")
    add_settings(parser)
    add("--timeout", type=seconds, default=60.0, metavar="SECONDS",
        help="stop the test after this long, and count it as failed (default: 60)")
    add("--build-timeout", type=seconds, default=3600.0, metavar="SECONDS",
        help="the same for the build and the training (default: 3600)")
    add_project(parser)
    add_plugin(parser)


def _injection(options: argparse.Namespace, products: Products, state: Path) -> Injection:
    gcc = compiler.find(options.cc)
    path = plugin.existing(options.plugin, gcc)
    settings = [build_flags.anchored(setting) for setting in options.settings]
    plugin.require_usable(path, settings, gcc)
    builder = Builder(gcc, options.flags, products, state, options.build_timeout)
    profile = options.profile or _profile_of_pgo()
    if options.train:
        profile = state / "profile"
        setup = builder.instrumenting(profile)
        builder.build("the instrumented build", options.build, setup)
        store.create(profile)
        for line in training.train(options.train, profile, setup.injection.env, builder.limit):
            print(line, file=sys.stderr)
    elif profile and not profile.is_dir():
        raise UserError(f"--profile {profile}: no such folder")
    elif profile and store.is_profile(profile):
        store.Profile(profile).require_counts(gcc.driver, gcc.full_version)
    print(f"Adding the plugin to the build, with the counts {'in' if profile else 'beside'} "
          f"{profile or 'the objects'}", file=sys.stderr)
    return builder.using(profile, path, settings, bisection=state).injection


def _search(options: argparse.Namespace, products: Products, state: Path) -> bool:
    steps = (Step("the build", options.build, options.build_timeout),
             Step("the test", options.test, options.timeout))
    if not any((options.profile, options.train, options.settings, options.flags)):
        try:
            return verdict.search(Project(*steps, state, products))
        except NoPlugin:
            if not _profile_of_pgo() and not any(store.count_files(Path())):
                raise
    return verdict.search(Project(*steps, state, products, _injection(options, products, state)))


def run(options: argparse.Namespace) -> int:
    shell.require_runnable("--build", options.build, built=False)
    for option, command in (("--train", options.train), ("--test", options.test)):
        if command is not None:
            shell.require_runnable(option, command, built=False, after=options.build)
    products = Products(options.build_dir)
    with tempfile.TemporaryDirectory(prefix="preplus-") as state, products.guarded():
        found = _search(options, products, Path(state))
        # What is left has only some of the transformations, so the next build must replace it.
        products.backdate()
    return int(not found)
