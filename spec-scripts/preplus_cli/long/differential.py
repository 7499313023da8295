"""Builds one program with the plugin, and compares what it does with what stock's build does."""

import collections
import contextlib
import difflib
import os
import shutil
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from .. import cache, plugin, plugin_stats, process
from ..bench.toolchain import PROGRAM
from ..errors import StepFailed
from . import reproducer
from .journal import Journal
from .machine import Machine, capped
from .suites import Case
from .training import COMPILE_SLOWDOWN, Training, train
from .variants import Variant

_STATS = "stats"
_MESSAGES = "messages.txt"


@dataclass(frozen=True)
class Verdict:
    """A pass, unless it has a reason for a skip or a failure."""

    transformations: dict[str, int] = field(default_factory=dict)  # By pass.
    skip: str | None = None
    failure: str | None = None
    reproducer: str | None = None
    proofs: dict[str, int] = field(default_factory=dict)  # The rows of statistics, by result.


@dataclass(frozen=True)
class Check:
    suite: str
    program: str
    variant: Variant
    verdict: Verdict


@dataclass(frozen=True)
class Setup:
    plugin: Path
    flags: list[str]
    variants: list[Variant]
    limit: float  # For one run of a program, in seconds.
    out: Path
    machine: Machine

    def training(self, case: Case, variant: Variant) -> Training:
        for program in case.candidates():
            training = train(program, [*self.flags, *variant.config.flags], self.machine,
                             self.limit)
            if not training.skip:
                break
        return training

    def failure_folder(self, key: str, *names: str) -> Path:
        return self.out / "failures" / f"{reproducer.folder_name(*names)}-{key[:6]}"


def _transformations(rows: Sequence[plugin_stats.Row]) -> dict[str, int]:
    counts: collections.Counter[str] = collections.Counter()
    for row in rows:
        counts[row["pass"]] += int(row.get("transformations", 0))
    return dict(+counts)


def _refutation(rows: Sequence[plugin_stats.Row]) -> str | None:
    """The program is right, since the change was undone; but a pass or the validator is wrong."""
    return next((f"the changes of {row['pass']} to {row['name']} are refuted: "
                 f"{row['proof_reason']}" for row in rows
                 if row.get("proof") == "refuted" and "sabotage" not in row), None)


def _locale() -> list[str | None]:
    """What decides the language of the compiler's messages, and their quotation marks."""
    return [os.environ.get(name)
            for name in ("LANG", "LANGUAGE", "LC_ALL", "LC_CTYPE", "LC_MESSAGES")]


class Checker:
    def __init__(self, setup: Setup, journals: Path) -> None:
        self._setup = setup
        self._journal = Journal(Verdict, journals / "checks.jsonl")

    def check(self, case: Case) -> list[Check]:
        """Check every variant that has not passed or been skipped before."""
        checks = []
        prepared: dict[tuple[str, ...], Training] = {}
        workspaces: dict[Path, Path] = {}
        with contextlib.ExitStack() as stack:
            for variant in self._setup.variants:
                flags = tuple(variant.config.flags)
                if flags not in prepared:
                    prepared[flags] = self._setup.training(case, variant)
                training = prepared[flags]
                key = cache.digest(training.folder.name, variant.mode_flags, variant.settings)
                verdict = Verdict(skip=training.skip) if training.skip else self._journal.get(key)
                if verdict is None:
                    if training.folder not in workspaces:
                        workspaces[training.folder] = stack.enter_context(training.workspace())
                    kept = self._setup.failure_folder(key, case.suite, training.program.name,
                                                      variant.config.name, variant.mode)
                    verdict = self._judge(training, variant, workspaces[training.folder], kept)
                    if not verdict.failure:
                        self._journal.add(key, verdict)
                checks.append(Check(case.suite, training.program.name, variant, verdict))
        return checks

    def _judge(self, training: Training, variant: Variant, folder: Path, kept: Path) -> Verdict:
        stock = ["-fchecking=2", *variant.mode_flags]
        quiet = ["quiet"] if training.program.same_messages else []
        ours = [*stock, *plugin.flags(self._setup.plugin,
                                      [*variant.settings, *quiet, f"stats={_STATS}"])]
        shutil.rmtree(folder / _STATS, ignore_errors=True)
        failure = self._fault(training, ours, folder, stock)
        rows = plugin_stats.read_folder(folder / _STATS)
        applied = _transformations(rows)
        proofs = dict(collections.Counter(str(row["proof"]) for row in rows if "proof" in row))
        failure = _refutation(rows) or failure
        if not failure:
            return Verdict(applied, proofs=proofs)
        # Stock's instrumented build gave the right output. Its final build is needed only now.
        if excuse := self._fault(training, stock, folder):
            return Verdict(skip=f"under stock GCC, {excuse}")
        script = reproducer.keep(kept, training, failure, reproducer.comparison(
            training, stock, ours, self._setup.machine, self._setup.limit))
        return Verdict(applied, failure=failure, reproducer=str(script), proofs=proofs)

    def _build(self, step: str, command: list[str], folder: Path) -> str:
        return process.run(capped(command, command), cwd=folder,
                           limit=self._setup.limit * COMPILE_SLOWDOWN).check(step).stderr

    def _compile(self, training: Training, flags: Sequence[str], folder: Path) -> str:
        """Make the assembly, and return the compiler's messages."""
        return "".join(self._build("the compiler", command, folder)
                       for command in training.compile_commands(flags))

    def _stock_messages(self, training: Training, flags: Sequence[str], folder: Path) -> str:
        key = cache.digest(training.folder.name, flags, _locale())
        entry = cache.entry("long-messages", key, lambda empty: (empty / _MESSAGES).write_bytes(
            self._compile(training, flags, folder).encode()))
        return (entry / _MESSAGES).read_bytes().decode()

    def _fault(self, training: Training, flags: Sequence[str], folder: Path,
               stock: Sequence[str] | None = None) -> str | None:
        """Build and run, and return what went wrong. Without `stock`, the build is stock's own.

        Otherwise, assembly that once passed is not run again.
        """
        machine, program = self._setup.machine, training.program
        try:
            wanted = (self._stock_messages(training, stock, folder)
                      if stock and program.same_messages else None)
            messages = self._compile(training, flags, folder)
            if wanted is not None and messages != wanted:
                return "\n  ".join(["the compiler's messages differ from stock's", *(
                    difflib.unified_diff(wanted.splitlines(), messages.splitlines(), "stock",
                                         "preplus", lineterm=""))])
            if machine.compile_only:
                return None
            code = cache.digest([cache.file_digest(folder / name) for name in training.assembly])
            passed = training.folder / f"passed-{code}"
            made_at_link = any(flag.startswith("-flto") for flag in training.flags)
            if passed.exists() and stock and not made_at_link:
                return None
            self._build("the link", training.link_command(flags, PROGRAM), folder)
            for arguments, right in zip(program.runs, training.output_digests):
                if right != machine.output_digest(folder / PROGRAM, arguments, training.flags,
                                                  self._setup.limit):
                    return ("the program's output differs from that of "
                            + (f"an unoptimised build, given {' '.join(arguments)}" if arguments
                               else "the training run"))
        except StepFailed as error:
            return str(error)
        passed.touch()
        return None
