"""Instrument a project, train it, rebuild it with the plugin, and report the gain.

The commands are run by sh in the current folder. The project needs no change,
and no step for cleaning:

  preplus pgo --build 'make -j8' --train './prog small.txt' --bench './prog big.txt'

The build with the plugin is left in place. No file is deleted. After a failure,
the next run keeps the steps that are still good.
"""

import argparse
import itertools
import shlex
import shutil
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from .. import build_flags, compiler, files, plugin, progress
from ..bisection import verdict
from ..bisection.project import Project, Step
from ..errors import StepFailed, UserError, require_tool
from ..figures import terminal
from ..pgo import gain, provenance, result, state
from ..pgo.builder import Builder
from ..pgo.cycle import PROFILE, STATS, Commands, Cycle, TestsFail, Variant
from ..pgo.outputs import Outputs
from ..pgo.products import Products
from ..report import answers, functions, page
from .options import add_plugin, add_project, add_settings, at_least, pattern, seconds

_ROUNDS = range(3, 21)
_TIMING_SECONDS = 30  # What the default number of rounds aims at.
_COUNTING_SECONDS = 3  # A longer benchmark is not run under valgrind unasked.


def register(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--build", required=True, metavar="COMMAND", help="builds the project")
    add("--train", required=True, metavar="COMMAND", help="runs it on typical input")
    add("--bench", metavar="COMMAND", help="runs it for measuring (default: the training)")
    add("--test", metavar="COMMAND",
        help="runs its tests; if only the plugin's build fails them, the cause is searched for")
    add_settings(parser)
    add("--out", type=Path, default=Path("preplus-pgo"), metavar="DIR",
        help="gets the profile and the report; if it is in use, DIR.2 does (default: preplus-pgo)")
    add("--runs", type=at_least(0), metavar="N",
        help=f"rounds of CPU timing (default: {_ROUNDS[0]} to {_ROUNDS[-1]}, as fit in "
             f"{_TIMING_SECONDS} s)")
    add("--turns", action=argparse.BooleanOptionalAction,
        help="time the builds at once, in turns on one processor (default: if the benchmark "
             "writes no file, starts no server and uses one processor)")
    add("--instructions", action=argparse.BooleanOptionalAction,
        help="count them with valgrind (default: if it is installed, and a run takes under "
             f"{_COUNTING_SECONDS} s)")
    add("--ignore", type=pattern, action="append", default=[], metavar="REGEX",
        help="a part of the benchmark's output that may differ between builds; may be repeated")
    add("--trust-bench", action="store_true",
        help="do not check that the benchmark runs the programs just built")
    add("--resume", action=argparse.BooleanOptionalAction, default=True,
        help="keep the steps of an unfinished run, if the sources are unchanged")
    add("--timeout", type=seconds, default=86400.0, metavar="SECONDS",
        help="stop a command after this long (default: a day)")
    add_project(parser)
    add_plugin(parser)
    parser.set_defaults(resumes=True)


def _may_count(options: argparse.Namespace) -> bool:
    return options.instructions is not False and bool(shutil.which("valgrind"))


def _differences(outputs: Outputs) -> list[str]:
    advice = "If that is only a time or a date, give --ignore REGEX"
    if found := outputs.difference(result.STOCK, result.PREPLUS):
        return [f"the builds print different output: {found}. {advice}; if not, give a --test "
                "that checks it, and the cause will be searched for"]
    if found := outputs.difference(result.PLAIN, result.STOCK):
        return [f"stock GCC's builds with and without the profile print different output: {found}. "
                f"{advice}; if not, suspect undefined behaviour in the program"]
    return []


def _measure(cycle: Cycle, variants: Sequence[Variant],
             options: argparse.Namespace) -> tuple[gain.Comparison, list[str]]:
    """Also returns the failures. After one, nothing is measured."""
    no_turns = {True: None, False: "--no-turns was given",
                None: gain.obstacle_to_turns(cycle.commands.bench, variants)}[options.turns]
    comparison = gain.Comparison(cycle.commands, variants, cycle.outputs, no_turns)
    fitting = int(_TIMING_SECONDS / comparison.seconds_a_round)
    rounds = min(max(fitting, _ROUNDS[0]), _ROUNDS[-1]) if options.runs is None else options.runs
    try:
        with cycle.progress.task("CPU time") as task:
            comparison.settle_outputs()
            if failures := _differences(cycle.outputs):
                task.result = "not timed, as the outputs differ"
            else:
                comparison.time(rounds, task)
        if _may_count(options):
            with cycle.progress.task("instructions") as task:
                if failures:
                    task.result = "not counted, as the outputs differ"
                elif options.instructions or variants[1].seconds < _COUNTING_SECONDS:
                    try:
                        comparison.count_instructions(task)
                    except StepFailed as error:
                        if options.instructions:
                            raise
                        task.result = f"not counted, as {str(error).splitlines()[0]}"
                else:
                    task.result = "not counted, as that would take long; --instructions does it"
    finally:
        variants[-1].built.put_back()
    return comparison, failures


def _keep(cycle: Cycle, wanted: Path) -> Path:
    """Copy the profile and the statistics to a folder that is not in use."""
    numbered = (Path(f"{wanted.resolve()}.{number}") for number in itertools.count(2))
    out = next(path for path in itertools.chain([wanted], numbered)
               if not path.exists() or path.is_dir() and not any(path.iterdir()))
    shutil.copytree(cycle.profile, out / PROFILE)
    shutil.copytree(cycle.stats, out / STATS)
    return out


def _bisect(cycle: Cycle, failure: TestsFail, path: Path, settings: Sequence[str]) -> None:
    print(f"preplus: {failure}\nThey pass with stock GCC. Searching for the cause:",
          file=sys.stderr)
    folder, commands = cycle.state.new_folder("bisection"), cycle.commands
    setup = cycle.builder.using(cycle.profile, path, settings, bisection=folder)
    verdict.search(Project(Step("the build", commands.build, commands.limit),
                           Step("the test", commands.test or "", failure.limit), folder,
                           cycle.builder.products, setup.injection))
    cycle.builder.products.backdate()


def _commands_for_build(options: argparse.Namespace, profile: Path) -> tuple[str, str]:
    own = [*options.settings, *(["--plugin", str(options.plugin)] if options.plugin else []),
           *(["--cc", options.cc] if options.cc != "gcc" else [])]
    build = ["--profile", str(profile), *own,
             *(["--flags", shlex.join(options.flags)] if options.flags else []),
             *(word for folder in options.build_dir for word in ("--build-dir", str(folder)))]
    flags = shlex.join(["preplus", "flags", "use", *own, "--profile-dir", str(profile.resolve())])
    return (shlex.join(["preplus", "build", *build, "--", options.build]),
            " ".join([*map(shlex.quote, options.flags), f"$({flags})"]))


def _report(outcome: result.Result, out: Path) -> None:
    files.write_json(out / result.FILE_NAME, outcome)
    survey = functions.read(sorted((out / STATS).glob("*.json")), page.DETAILED)
    page.write(survey, out / "report.html", result=outcome)
    if not outcome.failures:
        terminal.print_table(answers.table(outcome))
        print(*answers.headline(outcome), *answers.certainty(outcome), sep="\n")
    if not survey.functions:
        print("preplus: the plugin had nothing to work on: no function was both hot and compiled "
              "at -O2 or -O3. For Meson, add --buildtype=release", file=sys.stderr)
    print(f"\nThe report: {out / 'report.html'}")
    if not outcome.failures:
        print(f"To build with this profile again: {outcome.build_command}")
    for failure in outcome.failures:
        print(f"preplus: {failure}", file=sys.stderr)


def _run(cycle: Cycle, path: Path, settings: Sequence[str], options: argparse.Namespace) -> int:
    cycle.progress.expect(cycle.commands.steps + 1 + _may_count(options))
    with cycle.builder.products.guarded():
        plain = cycle.build_plain()
        training = cycle.train(plain)
        stock = cycle.build_stock()
        try:
            ours = cycle.build_with_plugin(path, settings)
        except TestsFail as failure:
            print(f"The profile is in {_keep(cycle, options.out) / PROFILE}", file=sys.stderr)
            _bisect(cycle, failure, path, settings)
            return 1
    comparison, failures = _measure(cycle, [plain, stock, ours], options)
    if cycle.stock_test_failure:
        failures.append(f"{cycle.stock_test_failure}\nThat is without the plugin. With it, they "
                        f"{'fail too' if cycle.our_test_failure else 'pass'}.")
    out = _keep(cycle, options.out)
    build_command, flags_command = _commands_for_build(options, out / PROFILE)
    tests = "" if not options.test else "failed" if cycle.stock_test_failure else "passed"
    figures = comparison.figures
    _report(result.Result(result.FORMAT, figures[result.STOCK], figures[result.PREPLUS],
                          figures[result.PLAIN], comparison.method, not options.bench, training,
                          tests, failures, build_command, flags_command), out)
    return int(bool(failures))


def run(options: argparse.Namespace) -> int:
    products = Products(options.build_dir)
    if not options.out.absolute().parent.is_dir():
        raise UserError(f"--out {options.out}: there is no folder {options.out.parent}")
    if options.instructions:
        require_tool("valgrind", "valgrind")
    gcc = compiler.find(options.cc)
    commands = Commands(options.build, options.train, options.bench or options.train, options.test,
                        options.timeout)
    commands.require_runnable(built=False)
    settings = [build_flags.anchored(setting) for setting in options.settings]
    path = plugin.existing(options.plugin, gcc)
    plugin.require_usable(path, settings, gcc)
    with (progress.show() as shown, state.place() as work,
          tempfile.TemporaryDirectory(prefix="preplus-") as scratch):
        # A kept link may name the compiler by way of its injection, which must then last too.
        builder = Builder(gcc, options.flags, products, work, options.timeout, keeps_links=True)
        kept = state.State(work, [commands.build, options.flags, gcc], products, options.resume)
        witness = None if options.trust_bench else provenance.Witness(gcc, Path(scratch))
        cycle = Cycle(commands, builder, kept, witness, Outputs(options.ignore), shown)
        try:
            status = _run(cycle, path, settings, options)
        except UserError as error:
            if not kept.saved.training:
                raise
            raise type(error)(f"{error}\nThe training is kept, and the next run will --resume "
                              "from there.") from error
        if status == 0:
            shutil.rmtree(work)
    return status
