"""Measure configurations against stock GCC on real programs.

Each workload is built instrumented, run on its train input, rebuilt under each
configuration, and run on its ref input. A configuration is stock, or an
algorithm, with plugin arguments and GCC flags after colons:

  --configs stock,mcpre:rounds=1,auto:effort=0:-fno-tree-pre,-fno-gcse
  --config 'no hoisting=-fno-gcse -fno-code-hoisting'

Commas separate configurations, so repeat an argument that takes a list, as in
auto:disable=jumps:disable=operands. --leave-out measures each pass of one
configuration by compiling without it.

What a user could pick instead is there too: clang, no-profile, bolt and
auto+bolt. control is stock again, and planted is stock made 1% slower: they
show what the timing can see. Each round of timing has a layout of its own.

With --target ia64 the C libraries are trained here, compiled for Itanium and
simulated, and their cycles are estimated. `make ia64' builds that compiler.
"""

import argparse
import datetime
import sys
from dataclasses import replace
from pathlib import Path

from .. import compiler, configs, files, plugin, progress, results
from ..bench import leave_out, toolchain, workload
from ..bench.request import Outcome, Request, require_tools
from ..bench.timing import Plan
from ..bench.turns import DEFAULT_TURN
from ..errors import UserError
from ..figures import terminal
from ..ia64 import compiler as ia64_compiler
from ..ia64.pipeline import c_workloads
from .options import (add_configs, add_flags, add_plugin, add_scheduler, at_least, comma_list,
                      seconds, some_of)

_DEFAULT_RUNS = 20


def register(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--out", type=Path, default=Path("build/bench"), metavar="DIR",
        help="where results.json, report.html and bin/ go (default: build/bench)")
    add_configs(parser, "auto")
    add("--leave-out", type=comma_list, nargs="?", const=[], metavar="A,B",
        help="measure these passes by leaving out each (default: all that changed something)")
    add_flags(parser)
    add("--target", choices=(results.HOST, results.IA64), default=results.HOST,
        help="the machine to compile for (default: host)")
    add("--only", type=comma_list, action="extend", default=[], metavar="A,B",
        help="these workloads")
    add("--set", type=some_of(list(workload.SUBSETS)), default=[], metavar="A,B",
        help=f"only the workloads that are in each of these: {', '.join(workload.SUBSETS)}")
    add("--workload", type=Path, action="append", default=[], metavar="FILE",
        help="a workload file of your own; may be repeated")
    add("--list", action="store_true", help="list the chosen workloads, and measure nothing")
    add("--runs", type=at_least(0), metavar="N",
        help=f"rounds of CPU timing; 0 skips it (default: {_DEFAULT_RUNS} for the host)")
    add("--layouts", type=at_least(1), metavar="N",
        help="the layouts that the rounds go through (default: a new one for each round)")
    add("--turn", type=seconds, default=DEFAULT_TURN, metavar="SECONDS",
        help=f"how long each build runs at a time within a round (default: {DEFAULT_TURN})")
    add("--quick", action="store_true",
        help="for tuning: instructions, taken branches and modelled cycles of each function, "
             "and no timing; by default on the whole programs of the tuning set")
    add("--compile-runs", type=at_least(0), default=0, metavar="N",
        help="measure compile time and memory afresh, side by side, in N rounds "
             "(default: use the figures of the cached builds)")
    add("--jobs", "-j", type=at_least(1), default=1, metavar="N",
        help="builds and instruction counts at a time; timing is always serial (default: 1)")
    add("--timeout", type=seconds, default=60.0, metavar="SECONDS",
        help="stop a run of a workload after this long (default: 60)")
    add("--no-report", action="store_true", help="do not write report.html")
    add_plugin(parser)
    add_scheduler(parser)
    parser.set_defaults(resumes=True)


def _runs(options: argparse.Namespace) -> int:
    if options.target == results.HOST:
        return int(_DEFAULT_RUNS * (not options.quick) if options.runs is None else options.runs)
    for option in ("runs", "quick"):
        if getattr(options, option):
            raise UserError(f"--{option}: code for ia64 is simulated, so it cannot be timed "
                            "or traced")
    return 0


def _configs(options: argparse.Namespace) -> list[configs.Config]:
    return configs.parse_all(
        options.configs or ([] if options.config else ["auto"]), options.config,
        configs.BENCH_BASES if options.target == results.HOST else configs.GCC_BASES)


def _measure(options: argparse.Namespace, workloads: list[workload.Workload]) -> results.Results:
    chosen = _configs(options)
    flags = configs.split_words(options.flags, "--flags")
    runs = _runs(options)
    studied = None if options.leave_out is None else leave_out.subject(chosen)
    if not options.scheduler:
        require_tools(workloads, options.target)
    cross = ia64_compiler.installed() if options.target == results.IA64 else None
    options.out.mkdir(parents=True, exist_ok=True)
    with progress.show() as shown:
        plugin_path = None
        if any(config.settings for config in chosen):
            shown.say("Preparing the plugin")
            plugin_path = plugin.snapshot(plugin.locate(
                options.plugin, options.jobs, compiler=cross,
                build="build/ia64" if cross else "build"))
        shown.say("Preparing the sources")
        request = Request(chosen, flags, options.target, plugin_path,
                          Plan(runs, options.compile_runs, options.layouts, options.turn),
                          options.timeout, options.quick)

        def measure(request: Request) -> Outcome:
            if options.scheduler:
                return request.spread(workloads, options.out, options.scheduler, shown)
            return request.measure(workloads, options.out, options.jobs, shown)

        if studied and plugin_path:
            known = leave_out.known_passes(
                plugin_path, compiler.find(str(cross or compiler.default_driver())))
            passes = (leave_out.named_passes(options.leave_out, known) or leave_out.active_passes(
                measure(request.untimed()).workloads, studied, known))
            if not passes:
                shown.say(f"No pass changed anything under {studied.name}, so none is left out")
            study, added = leave_out.plan(studied, passes)
            request = replace(request, configs=[*chosen, *added], leave_out=study)
        measured = measure(request)
    if not measured.workloads:
        raise UserError("\n  ".join(["every workload was skipped", *(
            f"{name}: {reason}" for name, reason in measured.skipped.items())]))
    outcome = results.Results(
        results.FORMAT, datetime.datetime.now(datetime.UTC).isoformat(timespec="seconds"),
        measured.machine, toolchain.version_of(cross) if cross else toolchain.version(),
        plugin_path.parent.name if plugin_path else None, flags, runs, options.compile_runs,
        request.configs, measured.workloads, options.target, request.leave_out, measured.skipped)
    files.write_json(options.out / "results.json", outcome)
    return outcome


def run(options: argparse.Namespace) -> int:
    named = bool(options.only or options.workload)
    subsets = options.set or (["programs", "tuning"] if options.quick and not named else [])
    workloads = workload.select(options.workload, options.only, *subsets)
    if options.target == results.IA64:
        workloads = c_workloads(workloads, named)
    if options.list:
        for each in workloads:
            print(f"{each.name:10} {'validation' if each.recipe.validation else 'tuning':10} "
                  f"{'program' if each.recipe.debian_source else 'library':7} "
                  f"{each.recipe.description}")
        return 0
    outcome = _measure(options, workloads)
    terminal.print_results(outcome)
    print(f"Results: {options.out / 'results.json'}")
    report = options.out / "report.html"
    report.unlink(missing_ok=True)
    if not options.no_report:
        from ..figures import page  # Matplotlib is slow to load.
        page.write(outcome, report)
        print(f"Report: {report}")
    for name, config, cause in outcome.failures():
        print(f"preplus: {name}, {config}: {cause}", file=sys.stderr)
    return 1 if outcome.failures() else 0
