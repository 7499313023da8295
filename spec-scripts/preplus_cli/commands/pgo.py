"""Instrument a project, train it, rebuild it with the plugin, and report the gain.

The commands are run by sh in the current folder. The project needs no change,
and no step for cleaning:

  preplus pgo --build 'make -j8' --train './prog small.txt' --bench './prog big.txt'

The build with the plugin is left in place. No file is deleted.
"""

import argparse
import itertools
import shlex
import shutil
import statistics
import sys
import tempfile
from pathlib import Path

from .. import build_flags, compiler, files, plugin, progress, ratios
from ..errors import StepFailed, UserError, require_tool
from ..figures import tables, terminal
from ..pgo.cycle import PROFILE, STATS, Commands, Cycle, Variant
from ..pgo.gain import Comparison
from ..pgo.products import Products
from ..report import functions, page
from ..results import Measurement
from .options import add_compiler, add_plugin, add_settings, at_least, seconds

FORMAT = 1
_FIGURES = ("cpu_seconds", "instructions", "text_bytes")
_ROUNDS = range(3, 21)
_TIMING_SECONDS = 30  # What the default number of rounds aims at.
_COUNTING_SECONDS = 3  # A longer benchmark is not run under valgrind unasked.


def register(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--build", required=True, metavar="COMMAND", help="builds the project")
    add("--train", required=True, metavar="COMMAND", help="runs it on typical input")
    add("--bench", metavar="COMMAND", help="runs it for measuring (default: the training)")
    add_settings(parser)
    add("--build-dir", type=Path, action="append", default=[], metavar="DIR",
        help="a folder of objects outside this one; may be repeated")
    add("--out", type=Path, default=Path("preplus-pgo"), metavar="DIR",
        help="gets the profile and the report; if it is in use, DIR.2 does (default: preplus-pgo)")
    add("--runs", type=at_least(0), metavar="N",
        help=f"rounds of CPU timing (default: {_ROUNDS[0]} to {_ROUNDS[-1]}, as fit in "
             f"{_TIMING_SECONDS} s)")
    add("--instructions", action=argparse.BooleanOptionalAction,
        help="count them with valgrind (default: if it is installed, and a run takes under "
             f"{_COUNTING_SECONDS} s)")
    add("--timeout", type=seconds, default=86400.0, metavar="SECONDS",
        help="stop a command after this long (default: a day)")
    add_compiler(parser)
    add_plugin(parser)


def _compare(commands: Commands, stock: Variant, ours: Variant, options: argparse.Namespace,
             shown: progress.Progress) -> Comparison:
    comparison = Comparison(commands, [stock, ours], shown)
    fitting = int(_TIMING_SECONDS / (stock.seconds + ours.seconds))
    rounds = min(max(fitting, _ROUNDS[0]), _ROUNDS[-1]) if options.runs is None else options.runs
    counts = options.instructions or (options.instructions is None and bool(
        shutil.which("valgrind")) and stock.seconds < _COUNTING_SECONDS)
    shown.expect(bool(rounds) + counts)
    try:
        if rounds:
            comparison.time(rounds)
        if counts:
            try:
                comparison.count_instructions()
            except StepFailed as error:
                if options.instructions:
                    raise
                shown.say(f"Instructions were not counted: {str(error).splitlines()[0]}")
    finally:
        ours.programs.put_back()
    return comparison


def _unused(folder: Path) -> Path:
    numbered = (Path(f"{folder.resolve()}.{number}") for number in itertools.count(2))
    return next(path for path in itertools.chain([folder], numbered)
                if not path.exists() or path.is_dir() and not any(path.iterdir()))


def _table(stock: Measurement, ours: Measurement) -> tables.Table:
    rows = [[name, f"{old:,}", f"{new:,}", f"{new / old:.4f}"] for name, old, new in (
        ("Instructions", stock.instructions, ours.instructions),
        ("Text size", stock.text_bytes, ours.text_bytes)) if old and new]
    if time := ratios.paired_time_ratio(stock, ours):
        rows.insert(0, ["CPU seconds", *(f"{statistics.median(side.cpu_seconds):.3f}"
                                         for side in (stock, ours)), str(time)])
    return tables.Table("The gain over stock profile-guided optimisation",
                        ["", "stock", "preplus", "ratio"], 1, list(map(tables.Row, rows)),
                        "Below 1 is better. The interval of time has 95% confidence.")


def _report(comparison: Comparison, out: Path, options: argparse.Namespace) -> None:
    figures: dict[str, object] = {name: {field: getattr(each, field) for field in _FIGURES}
                                  for name, each in comparison.measurements.items()}
    files.write_json(out / "gain.json", dict(figures, format=FORMAT))
    terminal.print_table(_table(*comparison.measurements.values()))
    if not options.bench:
        print("This is the training input, which flatters; --bench measures another.")
    if comparison.outputs_differ():
        print("preplus: the two builds print different output. Unless it holds the time of the "
              "build, 'preplus bisect' finds the cause", file=sys.stderr)
    survey = functions.read(sorted((out / STATS).glob("*.json")), page.DETAILED)
    if survey.functions:
        page.write(survey, out / "report.html")
        print(f"\nWhat moved: {out / 'report.html'}")
    else:
        print("preplus: the plugin had nothing to work on: no function was both hot and compiled "
              "at -O2 or -O3. For Meson, add --buildtype=release", file=sys.stderr)
    words = ["use", *options.settings, "--profile-dir", str(out.absolute() / PROFILE)]
    print(f"To build with this profile again: $(preplus flags {shlex.join(words)})")


def run(options: argparse.Namespace) -> int:
    for folder in options.build_dir:
        if folder.is_file():
            raise UserError(f"--build-dir {folder}: not a folder")
    if not options.out.absolute().parent.is_dir():
        raise UserError(f"--out {options.out}: there is no folder {options.out.parent}")
    if options.instructions:
        require_tool("valgrind", "valgrind")
    gcc = compiler.find(options.cc)
    commands = Commands(options.build, options.train, options.bench or options.train,
                        options.timeout)
    settings = [build_flags.anchored(setting) for setting in options.settings]
    products = Products([Path(), *options.build_dir])
    with progress.show() as shown, tempfile.TemporaryDirectory(prefix="preplus-") as work:
        path = plugin.existing(options.plugin, gcc)
        plugin.require_usable(path, settings, gcc)
        cycle = Cycle(commands, gcc, products, Path(work), shown)
        shown.expect(6)
        try:
            cycle.train()
            stock = cycle.build_stock()
            ours = cycle.build_with_plugin(path, settings)
        except BaseException:
            # The next plain build then replaces what is instrumented.
            products.backdate()
            raise
        finally:
            products.restore_dates()
        out = _unused(options.out)
        for name in (PROFILE, STATS):
            shutil.copytree(Path(work, name), out / name)
        comparison = _compare(commands, stock, ours, options, shown)
    _report(comparison, out, options)
    return 0
