"""Tests the Gospel engine on generated input.

nests:    shipped transformations in random orders must keep a program's output, and
          interact only as derived.
actions:  a nonsense specification must be applied or refused, and never crash GCC.
"""

import argparse
import collections
import os
import random
import shlex
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import actions
import nests
from preplus_cli import compiler
from preplus_cli.gospel import genesis, observation
from preplus_cli.gospel.study import Study

HERE = Path(__file__).resolve().parent
SHIPPED = genesis.shipped()
GCC = compiler.default_driver()
Counts = collections.Counter[str]


class Failure(Exception):
    pass


def run(folder: Path, *command: str, may_refuse: bool = False) -> str:
    try:
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=120,
                              env={**os.environ, "LC_ALL": "C"})
    except subprocess.TimeoutExpired as error:
        raise Failure(f"{shlex.join(command)}: no end") from error
    output = done.stdout + done.stderr
    if done.returncode and not (may_refuse and "is refused here" in output):
        raise Failure(f"{shlex.join(command)}\n{output[:1500]}")
    return output


def with_plugin(plugin: Path, chance: random.Random, names: str, *more: str) -> list[str]:
    settings = ["algo=off", f"gospel={names}", f"stage={chance.choice(['early', 'late'])}", *more]
    return [GCC, "-w", "-fchecking=2", *chance.choice([[], ["-g"]]), f"-fplugin={plugin}",
            *(f"-fplugin-arg-preplus-{setting}" for setting in settings)]


def check_nests(plugin: Path, chance: random.Random, folder: Path) -> Counts:
    (folder / "nests.c").write_text(nests.program(chance))
    run(folder, GCC, "-w", "nests.c", "-o", "stock")
    expected = run(folder, "./stock")
    counts = Counts()
    for length in (3, len(SHIPPED)):
        # The rare ones come first, before the others spoil their chances.
        names = [*chance.sample(["inx", "crc", "fus"], 2), *chance.sample(SHIPPED, length)]
        command = [*with_plugin(plugin, chance, ",".join(names), "observe=on", "stats=stats",
                                "details=off"), "-O2", "nests.c", "-o", "ours"]
        run(folder, *command)
        if run(folder, "./ours") != expected:
            raise Failure(f"{shlex.join(command)}: the output differs from that of ./stock")
        seen = observation.read("nests", folder / "stats", len(names))
        derived = genesis.Genesis(compiler.find(GCC), plugin).derive(names)
        if faults := Study(derived, [seen]).faults():
            raise Failure("\n".join([shlex.join(command), *faults]))
        for name, applications in zip(names, seen.applications):
            counts[name] += applications
    return counts


def check_actions(plugin: Path, chance: random.Random, folder: Path) -> Counts:
    (folder / "nonsense.gospel").write_text(actions.specification(chance))
    # The first refusal ends the compile, so later points are reached only by number.
    point = chance.choice(["", "@1", f"@{chance.randint(2, 5)}", f"@{chance.randint(2, 25)}"])
    output = run(folder, *with_plugin(plugin, chance, f"nonsense.gospel{point}"), "-O1", "-S",
                 "-fopt-info", f"-DPART={chance.randrange(4)}", str(HERE / "subject.cpp"),
                 *chance.choice([[], [], ["-fnon-call-exceptions"]]), may_refuse=True)
    return Counts(["refused" if "is refused here" in output else
                   "applied" if "nonsense applied" in output else "no point"])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--plugin", type=Path, required=True)
    parser.add_argument("--out", type=Path, required=True, help="keeps the cases that fail")
    parser.add_argument("--nests", type=int, default=200)
    parser.add_argument("--actions", type=int, default=5000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--jobs", type=int, default=1)
    options = parser.parse_args()

    def check(case: tuple[str, int]) -> Counts:
        name = f"{case[0]}-{options.seed}-{case[1]}"
        folder = options.out / name
        folder.mkdir(parents=True, exist_ok=True)
        try:
            counts = (check_nests if case[0] == "nests" else check_actions)(
                options.plugin.resolve(), random.Random(name), folder)
        except Failure as failure:
            print(f"FAILED in {folder}: {failure}", flush=True)
            return Counts(["failed"])
        shutil.rmtree(folder)
        return counts

    cases = [(kind, number) for kind in ("nests", "actions")
             for number in range(getattr(options, kind))]
    with ThreadPoolExecutor(options.jobs) as pool:
        counts = sum(pool.map(check, cases), Counts())
    failed = counts.pop("failed", 0)
    print(", ".join(f"{name} {count}" for name, count in sorted(counts.items())))
    print(f"gospel: {len(cases) - failed} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
