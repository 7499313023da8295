"""Remove each safety condition of the plugin in turn, and see that a test fails."""

import argparse
import contextlib
import fnmatch
import hashlib
import json
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

from mutant_table import CHECKOUT, TABLE, Mutant, load

SOURCES = ("Makefile", "core", "gcc-support", "rtl-passes", "gimple-passes", "plugin",
           "packaging/require-headers")
TESTS = ("testsuite/lib", "testsuite/preplus.dg", "spec-scripts/preplus_cli")
SCENARIOS_OF_A_KIND = 24
# A mutant may make a program loop for ever.
SECONDS_FOR_A_COMMAND = 10


class Broken(Exception):
    """Nothing can be said of the mutant."""


def files_under(root: Path, names: Sequence[str]) -> list[Path]:
    """The files at or below `names`, relative to `root`."""
    paths = (path for name in names for path in [root / name, *(root / name).rglob("*")])
    return sorted(path.relative_to(root) for path in paths
                  if path.is_file() and "__pycache__" not in path.parts)


def run(command: Sequence[str | Path], **environment: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, env=os.environ | environment, stdin=subprocess.DEVNULL,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
                          errors="replace")


class Tree:
    """A copy of the plugin's source, built without optimisation."""

    def __init__(self, root: Path, jobs: int) -> None:
        self.root = root
        self.jobs = jobs

    def refresh(self) -> None:
        """Match the checkout, which also undoes a mutant that a stopped run left behind."""
        wanted = files_under(CHECKOUT, SOURCES)
        for name in set(files_under(self.root, SOURCES)) - set(wanted):
            (self.root / name).unlink()
        for name in wanted:
            copy, contents = self.root / name, (CHECKOUT / name).read_bytes()
            if not copy.exists() or copy.read_bytes() != contents:
                copy.parent.mkdir(parents=True, exist_ok=True)
                copy.write_bytes(contents)
            shutil.copymode(CHECKOUT / name, copy)

    def build(self) -> Path:
        plugin = self.root / "build/preplus.so"
        plugin.unlink(missing_ok=True)
        made = run(["make", "-s", f"-j{self.jobs}", "-C", self.root, "BUILD=build",
                    "CXXFLAGS=-O0 -w"], MAKEFLAGS="")
        if made.returncode != 0:
            raise Broken(f"it does not build:\n{made.stdout}")
        return plugin

    @contextlib.contextmanager
    def mutated(self, mutant: Mutant) -> Iterator[Path]:
        """Yield the mutant's plugin.  The old objects come back, so none is compiled twice."""
        try:
            texts = mutant.sources(self.root)
        except (OSError, ValueError) as error:
            raise Broken(f"it no longer applies: {error}") from error
        # Objects first: a stop half way then leaves a source that `refresh` notices.
        paths = [(self.root / "build" / name).with_suffix(".o") for name in texts]
        paths += [self.root / name for name in texts]
        saved = [(path, path.read_bytes(), path.stat().st_mtime_ns) for path in paths]
        try:
            for name, text in texts.items():
                (self.root / name).write_text(text)
            yield self.build()
        finally:
            for path, contents, time in saved:
                path.write_bytes(contents)
                os.utime(path, ns=(time, time))


class Judge:
    """Runs the tests that a mutant names."""

    def __init__(self, out: Path, sound_plugin: Path, arguments: list[str], jobs: int) -> None:
        self.out = out
        self.sound_plugin = sound_plugin
        self.arguments = arguments
        self.jobs = jobs
        self.sound: set[tuple[tuple[str, ...], ...]] = set()

    def check_sound(self, mutant: Mutant) -> None:
        """A test that fails anyway would catch every mutant."""
        key = (mutant.tests, mutant.configs, mutant.scenarios, mutant.options)
        if key not in self.sound and (failure := self.failure(mutant, self.sound_plugin)):
            raise Broken(f"its tests fail without it: {failure}")
        self.sound.add(key)

    def failure(self, mutant: Mutant, plugin: Path) -> str | None:
        """What fails with `plugin`, if anything does."""
        shutil.rmtree(self.out, ignore_errors=True)
        self.out.mkdir(parents=True)
        return (self._scenarios if mutant.scenarios else self._dejagnu)(mutant, plugin)

    def is_refuted(self, mutant: Mutant, plugin: Path) -> bool:
        """Whether the validator warns of the mutant's damage, and leaves a right program."""
        output = self._runtest([f"dg.exp={mutant.refuted_in}"], plugin, ["auto"], [])
        return ("are refuted, and undone" in (self.out / "preplus.log").read_text(errors="replace")
                and not re.search(r"^FAIL: .*: runs$", output, re.MULTILINE))

    def _runtest(self, selection: list[str], plugin: Path, configs: Sequence[str],
                 arguments: list[str]) -> str:
        return run(["runtest", "--tool", "preplus", "--srcdir", CHECKOUT / "testsuite",
                    "--outdir", self.out, *selection],
                   PREPLUS_PLUGIN=str(plugin), PREPLUS_CONFIGS=" ".join(configs),
                   PREPLUS_ARGUMENTS=" ".join(arguments),
                   PREPLUS_SECONDS=str(SECONDS_FOR_A_COMMAND)).stdout

    def _dejagnu(self, mutant: Mutant, plugin: Path) -> str | None:
        selection = [Path(test).name for test in mutant.tests if test.endswith(".exp")]
        if programs := [test for test in mutant.tests if not test.endswith(".exp")]:
            selection.append("dg.exp=" + " ".join(programs))
        output = self._runtest(selection, plugin, mutant.configs, self.arguments)
        if failure := re.search(r"^FAIL: (.*)", output, re.MULTILINE):
            return failure[1]
        if "# of expected passes" not in output or "# of unresolved" in output:
            raise Broken(f"its tests did not run:\n{output}")
        return None

    def _scenarios(self, mutant: Mutant, plugin: Path) -> str | None:
        output = run([CHECKOUT / "spec-scripts/preplus", "check-long", "--plugin", plugin,
                      "--out", self.out, "--jobs", str(self.jobs), "--suites", "scenarios",
                      "--configs", ":".join(["auto", *self.arguments]), "--modes", "trained",
                      "--scenarios", str(SCENARIOS_OF_A_KIND),
                      "--only", ",".join(f"{kind}-*" for kind in mutant.scenarios),
                      *mutant.options]).stdout
        counts = re.search(r"^check-long: (\d+) passed, (\d+) failed.*", output, re.MULTILINE)
        if not counts or counts[1] == counts[2] == "0":
            raise Broken(f"its scenarios did not run:\n{output}")
        return None if counts[2] == "0" else f"{', '.join(mutant.scenarios)}: {counts[0]}"


class Journal:
    """The mutants that were caught with today's sources, tests and arguments."""

    def __init__(self, path: Path, arguments: list[str]) -> None:
        self.path = path
        self.caught: dict[str, str] = json.loads(path.read_text()) if path.exists() else {}
        self.inputs = hashlib.sha256(repr((arguments, os.environ.get("TARGET_CC"))).encode())
        for name in files_under(CHECKOUT, SOURCES + TESTS):
            self.inputs.update(bytes(name) + (CHECKOUT / name).read_bytes())

    def _digest(self, mutant: Mutant) -> str:
        digest = self.inputs.copy()
        digest.update(repr(mutant).encode())
        return digest.hexdigest()

    def has(self, mutant: Mutant) -> bool:
        return self.caught.get(mutant.name) == self._digest(mutant)

    def add(self, mutant: Mutant) -> None:
        self.caught[mutant.name] = self._digest(mutant)
        draft = self.path.with_suffix(".new")
        draft.write_text(json.dumps(self.caught, indent=0))
        draft.replace(self.path)


def is_caught(mutant: Mutant, tree: Tree, judge: Judge) -> bool:
    try:
        judge.check_sound(mutant)
        with tree.mutated(mutant) as plugin:
            failure = judge.failure(mutant, plugin)
            if mutant.refuted_in and not judge.is_refuted(mutant, plugin):
                raise Broken(f"the validator misses it in {mutant.refuted_in}")
    except Broken as error:
        print(f"FAIL: {mutant.name}: {error}", flush=True)
        return False
    print(f"caught: {mutant.name}: {failure}" if failure else f"FAIL: {mutant.name} survives",
          flush=True)
    return failure is not None


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=["*"], metavar="NAME",
                        help="mutants to run, as patterns such as 'folding-*' (default: all)")
    parser.add_argument("--table", type=Path, default=TABLE)
    parser.add_argument("--out", type=Path, default=CHECKOUT / "build/check-mutants",
                        help="gets the copy of the source, and the results")
    parser.add_argument("--argument", action="append", default=[], metavar="KEY=VALUE",
                        help="an argument for the plugin in every build; may be repeated")
    parser.add_argument("--jobs", type=int, default=1)
    return parser.parse_args()


def main() -> int:
    options = parse_arguments()
    chosen = [mutant for mutant in load(options.table)
              if any(fnmatch.fnmatchcase(mutant.name, name) for name in options.names)]
    if not chosen:
        sys.exit(f"no mutant matches {' '.join(options.names)}")
    mutants = [mutant for mutant in chosen if mutant.tests or mutant.scenarios]

    out = options.out.resolve()
    tree = Tree(out / "tree", options.jobs)
    tree.refresh()
    try:
        sound_plugin = Path(shutil.copy(tree.build(), out))
    except Broken as error:
        sys.exit(f"the plugin without a mutant: {error}")
    judge = Judge(out / "results", sound_plugin, options.argument, options.jobs)
    journal = Journal(out / "caught.json", options.argument)
    for mutant in mutants:
        if not journal.has(mutant) and is_caught(mutant, tree, judge):
            journal.add(mutant)

    caught = sum(map(journal.has, mutants))
    print(f"{caught} passed, {len(mutants) - caught} failed, "
          f"{len(chosen) - len(mutants)} skipped")
    return int(caught != len(mutants))


if __name__ == "__main__":
    sys.exit(main())
