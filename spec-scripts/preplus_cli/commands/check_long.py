"""Test the plugin against stock GCC on GCC's run tests and on generated programs.

Each program is built under every algorithm, with its trained profile and again
with the plugin's stress argument, and must do what stock's build does. Large
generated functions must compile within twice stock's time and memory.
"""

import argparse
import os
import sys
from pathlib import Path

from .. import configs, files, plugin, process, progress
from ..bench import toolchain
from ..errors import UserError, require_tool
from ..figures import terminal
from ..long import scaling, suites, variants
from ..long.differential import Check, Checker, Setup
from ..long.machine import Machine
from ..long.remote import Remote
from ..long.summary import Summary, describe
from .options import (add_configs, add_flags, add_plugin, add_scheduler, at_least, comma_list,
                      seconds, some_of)

# Fewer functions than Csmith's 10, for speed. Pointers into packed structures are undefined.
_CSMITH_OPTIONS = "--max-funcs 4 --no-packed-struct"
_BATCH = 50  # The most programs to a line of progress.
_CLUSTER_JOBS = 16  # Not the number of workers, so that a run resumes when that has changed.


def register(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--out", type=Path, default=Path("build/check-long"), metavar="DIR",
        help="gets a folder of results for each plugin (default: build/check-long)")
    add("--suites", type=some_of(suites.NAMES), default=suites.NAMES, metavar="A,B",
        help=f"some of {', '.join(suites.NAMES)} (default: all)")
    add_configs(parser, "every algorithm, and resource:machine=itanium2")
    add("--modes", type=some_of(variants.MODES), default=variants.MODES, metavar="A,B",
        help="trained, stress, or both (default: both)")
    add_flags(parser)
    add("--emulator", default="", metavar="COMMAND",
        help="runs the programs of a cross compiler, which TARGET_CC names")
    add("--compile-only", default="", metavar="FLAGS",
        help="train without these flags, then compile with them and run nothing, as in "
        "--compile-only=-mx32")
    add("--seed", type=at_least(0), default=1, metavar="N",
        help="decides the sample, the generated programs and the stress weights (default: 1)")
    add("--sample", type=at_least(1), metavar="N", help="at most N programs of each suite")
    add("--only", type=comma_list, action="extend", default=[], metavar="A,B",
        help="programs whose names match these patterns, such as 'pr5*.c'")
    add("--csmith", type=at_least(1), default=1000, metavar="N",
        help="the number of Csmith programs (default: 1000)")
    add("--csmith-options", default=_CSMITH_OPTIONS, metavar="WORDS",
        help=f"Csmith's options (default: {_CSMITH_OPTIONS})")
    add("--scenarios", type=at_least(1), default=40, metavar="N",
        help="the number of scenarios of each kind (default: 40)")
    add("--scale", type=at_least(1), default=10, metavar="N",
        help="the large functions are N times the usual size (default: 10)")
    add("--jobs", "-j", type=at_least(1), default=len(os.sched_getaffinity(0)), metavar="N",
        help="programs at a time (default: one for each processor)")
    add("--timeout", type=seconds, default=10.0, metavar="SECONDS",
        help="stop a program after this long, and a compiler after 30 times this (default: 10)")
    add_plugin(parser)
    add_scheduler(parser)
    parser.set_defaults(resumes=True)


def _machine(options: argparse.Namespace) -> Machine:
    emulator = configs.split_words(options.emulator, "--emulator")
    if emulator:
        emulator[0] = os.path.abspath(require_tool(emulator[0], "qemu-user"))
    return Machine(emulator, configs.split_words(options.compile_only, "--compile-only"))


def _setup(options: argparse.Namespace) -> Setup:
    chosen = configs.parse_all(options.configs, options.config)
    # Stock is the reference, not something to check; asked for alone, it is refused below.
    chosen = chosen[1:] or (chosen if options.configs or options.config else [])
    flags = configs.split_words(options.flags, "--flags")
    machine = _machine(options)
    for suite in options.suites:
        toolchain.driver(suites.language(suite))
    if suites.SCALING in options.suites:
        require_tool("time", "time")
    path = plugin.snapshot(plugin.locate(options.plugin, options.jobs))
    every = [variants.Variant(config, mode, options.seed)
             for config in chosen or variants.default_configs(path) for mode in options.modes]
    for variant in every:
        variants.require_usable(variant, path, [*flags, *machine.compile_only])
    out = options.out / path.parent.name
    out.mkdir(parents=True, exist_ok=True)
    return Setup(path, flags, every, options.timeout, out, machine)


def _batches(cases: list[suites.Case], jobs: int) -> list[list[suites.Case]]:
    batches = []
    for suite in dict.fromkeys(case.suite for case in cases):
        members = [case for case in cases if case.suite == suite]
        size = max(1, min(_BATCH, len(members) // (4 * jobs)))
        batches += [members[start:start + size] for start in range(0, len(members), size)]
    return batches


def _check(setup: Setup, cases: list[suites.Case], jobs: int,
           shown: progress.Progress) -> list[Check]:
    checker = Checker(setup, setup.out)

    def check_batch(batch: list[suites.Case]) -> list[Check]:
        checks = []
        with shown.task(batch[0].suite) as task:
            for case in batch:
                task.step(case.name)
                checks += checker.check(case)
            task.result = f"{len(batch)} checked"
            for check in checks:
                if check.verdict.failure:
                    shown.say(f"FAILED: {describe(check)}: {check.verdict.reproducer}")
        return checks

    batches = _batches(cases, jobs)
    shown.expect(len(batches))
    return [check for done in process.parallel_map(check_batch, batches, jobs) for check in done]


def _measure(setup: Setup, cases: list[suites.Case], summary: Summary,
             shown: progress.Progress) -> None:
    """One compile at a time. Stress has no bound to keep, since it lifts the tests of profit."""
    meter = scaling.Meter(setup, setup.out)
    pairs = [(case, variant) for case in cases if case.suite == suites.SCALING
             for variant in setup.variants if variant.mode == variants.TRAINED]
    shown.expect(len(pairs))
    for case, variant in pairs:
        with shown.task(f"the cost of {case.name}, {variant.config.name}"):
            summary.add_growth(meter.measure(case, variant))


def run(options: argparse.Namespace) -> int:
    csmith_options = configs.split_words(options.csmith_options, "--csmith-options")
    with progress.show() as shown:
        shown.say("Preparing the plugin and the programs")
        setup = _setup(options)
        flags = [*setup.flags, *setup.machine.compile_only]
        choice = suites.Choice(options.seed, options.sample, options.only, flags, options.csmith,
                               csmith_options, options.scale, options.scenarios)
        cases = [case for suite in options.suites for case in suites.cases(suite, choice)]
        if not cases:
            raise UserError(f"--only {','.join(options.only)}: no program has such a name")
        summary = Summary(setup.out.name, toolchain.version(), flags, options.seed)
        if options.scheduler:
            remote = Remote(options.scheduler, setup, choice)
            summary.add_checks(remote.check(_batches(cases, _CLUSTER_JOBS), shown))
            for growth in remote.measure([case for case in cases if case.suite == suites.SCALING],
                                         shown):
                summary.add_growth(growth)
        else:
            summary.add_checks(_check(setup, cases, options.jobs, shown))
            _measure(setup, cases, summary, shown)
    files.write_json(setup.out / "summary.json", summary)
    for table in summary.tables():
        terminal.print_table(table)
    print(f"\nResults, with the reason for each skip: {setup.out / 'summary.json'}")
    for failure in summary.failures:
        print(f"preplus: {failure.what}: {failure.cause.splitlines()[0]}"
              + (f"\n  {failure.reproducer}" if failure.reproducer else ""), file=sys.stderr)
    passed, failed, skipped = summary.totals()
    if not passed and not failed:
        print("preplus: every program was skipped, so nothing was checked", file=sys.stderr)
    print(f"check-long: {passed} passed, {failed} failed, {skipped} skipped")
    return 0 if passed and not failed else 1
