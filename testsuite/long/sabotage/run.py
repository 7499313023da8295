"""Damage each pass on RTL many times, and see that the validator catches what matters.

A try builds one program of the DejaGnu suite with one pass and one seed. Without the validator,
it shows whether the damage changes what the program does. With it, the program must be right.
"""

import argparse
import collections
import itertools
import os
import re
import shlex
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from preplus_cli import plugin, plugin_stats, process
from preplus_cli.long.machine import capped

PROGRAMS = Path(__file__).resolve().parents[2] / "preplus.dg"
COMPILER = shlex.split(os.environ.get("TARGET_CC", "gcc"))
# Damage often makes a program loop, and a right one takes milliseconds.
SECONDS, DAMAGED_SECONDS = 60, 1
# The settings under which each pass runs. The seeds take turns with them.
PASSES = {
    "rtl-pre": ["algo=mcpre", "algo=compre", "algo=lcm", "algo=pgpre", "algo=resource"],
    "rtl-sink": ["algo=pde", "algo=resource"],
    "slots": ["machine=vliw", "machine=itanium2"],
    **{name: ["algo=auto"] for name in ("widening", "folding", "cold-saves", "early-post-ra",
                                        "post-ra", "jumps", "operands", "dispatch")},
}

Behaviour = list[tuple[bool, bytes]]


@dataclass(frozen=True)
class Program:
    source: Path
    flags: list[str]

    def build(self, flags: list[str], folder: Path) -> process.Outcome:
        command = [*COMPILER, "-O2", "-w", *self.flags, *flags, str(self.source), "-o", "test"]
        return process.run(capped([*command, "-lm"], command), cwd=folder, limit=SECONDS)

    def behaviour(self, folder: Path, limit: float = SECONDS) -> Behaviour:
        runs = [process.run(capped(["./test", *words], self.flags), cwd=folder, limit=limit)
                for words in ([], ["ref"])]
        return [(run.ok, run.stdout) for run in runs]


@dataclass(frozen=True)
class Try:
    damages: list[str]  # One for each function.
    is_harmful: bool
    failure: str | None


def programs() -> list[tuple[Program, Behaviour]]:
    """Those that use the harness and run here, with what they should do."""
    found = []
    for source in sorted(PROGRAMS.glob("*/*.c")):
        text = source.read_text()
        if '"../harness.h"' not in text or source.parent.name == "inputs":
            continue
        options = re.search(r'dg-options "([^"]*)"', text)
        program = Program(source, options[1].split() if options else [])
        with tempfile.TemporaryDirectory() as name:
            if program.build([], Path(name)).ok:
                right = program.behaviour(Path(name))
                if all(ok for ok, _ in right):
                    found.append((program, right))
    return found


def attempt(program: Program, right: Behaviour, flags: list[str]) -> Try | None:
    """None if the pass did nothing that could be damaged."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        built = program.build([*flags, "-fchecking=2", plugin.argument("stats=stats")], folder)
        rows = plugin_stats.read_folder(folder / "stats")
        damages = [str(row["sabotage"]) for row in rows if "sabotage" in row]
        if built.ok and not damages:
            return None
        failure = ("the build fails" if not built.ok else
                   "the program is wrong" if program.behaviour(folder) != right else None)
        unguarded = program.build([*flags, plugin.argument("validate=off")], folder)
        is_harmful = not unguarded.ok or program.behaviour(folder, DAMAGED_SECONDS) != right
    command = shlex.join([*program.flags, *flags, str(program.source)])
    return Try(damages, is_harmful, failure and f"{failure}: {command}")


def study(name: str, count: int, plugin_path: Path,
          subjects: list[tuple[Program, Behaviour]]) -> list[Try]:
    others = ",".join(other for other in PASSES if other != name)
    tries: list[Try] = []
    # A program leaves once the pass has passed it by; `slots` is choosy, so it has three places.
    waiting = collections.deque(subjects * (3 if name == "slots" else 1))
    for seed, setting in enumerate(itertools.cycle(PASSES[name]), 1):
        if len(tries) == count or not waiting:
            break
        subject = waiting.popleft()
        result = attempt(*subject, plugin.flags(plugin_path, [
            setting, "gimple=off", f"disable={others}", f"stress={seed}", f"sabotage={seed}"]))
        if result:
            tries.append(result)
            waiting.append(subject)
    return tries


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=PASSES, help="one pass (default: all)")
    parser.add_argument("--plugin", type=Path, required=True)
    parser.add_argument("--tries", type=int, required=True, help="for each pass")
    parser.add_argument("--jobs", type=int, default=1)
    options = parser.parse_args()
    copy = plugin.snapshot(options.plugin)
    subjects, names = programs(), [options.only] if options.only else list(PASSES)
    studies = process.parallel_map(
        lambda name: study(name, options.tries, copy, subjects), names, options.jobs)

    failures = []
    print(f"{'pass':14} {'tries':>6} {'harmful':>8} {'missed':>7}")
    for name, tries in zip(names, studies):
        missed = [each.failure for each in tries if each.failure]
        harmful = sum(each.is_harmful for each in tries)
        print(f"{name:14} {len(tries):6} {harmful:8} {len(missed):7}")
        failures += missed
        if len(tries) < options.tries or not harmful:
            failures.append(f"too few programs show damage to {name}")
    done = [each for tries in studies for each in tries]
    for damage, count in collections.Counter(d for each in done for d in each.damages).items():
        print(f"{count:6} functions with: {damage}")
    for failure in failures:
        print(f"FAIL: {failure}")
    print(f"check-sabotage: {sum(not each.failure for each in done)} passed, "
          f"{len(failures)} failed")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
