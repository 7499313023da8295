"""The steps of `pgo`, up to the measurement: four builds, the training, and the tests."""

import contextlib
import shutil
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from .. import cache, process
from ..errors import StepFailed
from ..profiles import merging, store, summary
from ..progress import Progress
from . import products, provenance, relinking, shell, state, training
from .builder import Builder, Setup
from .outputs import Outputs
from .result import PLAIN, PREPLUS, STOCK
from .state import Built, State

PROFILE = "profile"
STATS = "stats"
_INSTRUMENTED = "instrumented"
_TITLES = {PLAIN: "the build with no profile", _INSTRUMENTED: "the instrumented build",
           STOCK: "the build with stock GCC", PREPLUS: "the build with preplus"}
_KEPT = "kept from the last run, which did not finish (--no-resume does it again)"
_FEW = 8  # The links of so many programs are kept before it is known which of them run.
_LEAST_TEST_LIMIT = 60
_TEST_SLOWDOWN = 10  # A test that takes so much longer than under stock is taken to hang.


@dataclass(frozen=True)
class Commands:
    build: str
    train: str
    bench: str
    test: str | None
    limit: float

    def require_runnable(self, *, built: bool) -> None:
        shell.require_runnable("--build", self.build, built=False)
        for option, command in (("--train", self.train), ("--bench", self.bench),
                                ("--test", self.test)):
            if command is not None:
                shell.require_runnable(option, command, built=built, after=self.build)

    @property
    def steps(self) -> int:
        return 8 + 2 * (self.test is not None)


@dataclass
class Variant:
    name: str
    setup: Setup
    built: Built
    # The rest is known from its first run of the benchmark.
    ran: Sequence[Path] = ()
    seconds: float = 0  # On the clock.
    cpu_seconds: float = 0
    writes_files: bool = False

    @property
    def env(self) -> Mapping[str, str]:
        return self.setup.injection.env


class TestsFail(Exception):
    """They pass under stock GCC, and not with the plugin."""

    def __init__(self, failure: str, limit: float) -> None:
        super().__init__(failure)
        self.limit = limit


@dataclass
class Cycle:
    commands: Commands
    builder: Builder
    state: State
    witness: provenance.Witness | None  # None if the benchmark is trusted.
    outputs: Outputs
    progress: Progress

    def __post_init__(self) -> None:
        self.profile = self.state.folder / PROFILE
        self.stats = self.state.folder / STATS
        self.stock_test_failure: str | None = None
        self.our_test_failure: str | None = None
        self._stock_test_seconds = 0.0
        self._used: Sequence[Path] = ()  # The programs that the benchmark is known to run.

    def _keep_programs(self, variant: Variant) -> None:
        self.builder.products.follow(variant.setup.injection.links())
        variant.built.keep(self.builder.products.new_programs(), self.state.folder / variant.name)

    def _keep_recipes(self, variant: Variant, programs: Sequence[Path]) -> None:
        """While the objects in the project are still this build's."""
        wanted = [path for path in programs if str(path) in variant.built.copies
                  and str(path) not in variant.built.recipes]
        variant.built.recipes |= relinking.recipes(
            wanted, variant.setup.links, variant.built.since, self.state.folder / variant.name,
            self.commands.limit)

    def _build(self, name: str, setup: Setup) -> Variant:
        title, builds = _TITLES[name], self.state.saved.builds
        # The last build is always made, since its objects are to be left in the project.
        if name != PREPLUS and name in builds and all(map(Path.exists, builds[name].programs)):
            self.builder.products.adopt(builds[name].programs)
            builds[name].put_back()
            self.builder.products.backdate()
            self.progress.finish(f"{title}: {_KEPT}")
            return Variant(name, setup, builds[name])
        with self.progress.task(title) as task:
            builds.pop(name, None)
            since = self.state.new_folder(name).stat().st_mtime_ns
            self.builder.build(title, self.commands.build, setup)
            linked = {link.output for link in setup.injection.links() if link.output.exists()}
            if not setup.injection.links():
                raise self.builder.did_nothing(title, "linked")
            variant = Variant(name, setup, Built(since))
            self._keep_programs(variant)
            if name != _INSTRUMENTED:
                few = variant.built.programs if len(variant.built.programs) <= _FEW else ()
                self._keep_recipes(variant, self._used or few)
            builds[name] = variant.built
            self.state.watch(setup.source_folders())
            self.state.save()
            task.result = f"{len(linked)} linked"
        return variant

    def _watched_files(self) -> str:
        named = [each for path in shell.named_paths(self.commands.bench)
                 for each in ([path, *path.glob("*")] if path.is_dir() else [path])
                 if each.is_file() or each.is_dir()]
        return state.fingerprint([*products.walk(self.builder.products.folders), *named])

    def _run_benchmark(self, variant: Variant) -> process.Outcome:
        """This warms caches, and builds whatever the benchmark builds for itself."""
        built = variant.built
        with (self.witness.watching(built.programs, variant.env) if self.witness
              else contextlib.nullcontext((dict(variant.env), provenance.Seen()))) as (env, seen):
            before, start = self._watched_files(), time.monotonic()
            outcome = shell.run(self.commands.bench, env, self.commands.limit)
            variant.seconds, variant.cpu_seconds = time.monotonic() - start, outcome.cpu_seconds
        variant.writes_files = before != self._watched_files()
        self._keep_programs(variant)
        if outcome.ok or shell.was_stopped(outcome):
            copies = provenance.installed(seen, built.programs, built.since)
            self.builder.products.adopt(copies)
            built.keep(copies, self.state.folder / variant.name)
            variant.ran = (provenance.require_built(seen, built.programs) if self.witness
                           else built.programs)
            self._used = variant.ran
            self._keep_recipes(variant, variant.ran)
            self.outputs.add(variant.name, outcome.stdout, outcome.status)
        return outcome

    def _first_run(self, variant: Variant) -> None:
        title = _TITLES[variant.name]
        with self.progress.task(f"a first run of {title}"):
            shell.checked(self._run_benchmark(variant), f"the benchmark of {title}",
                          may_be_stopped=True)

    def build_plain(self) -> Variant:
        """It comes first, as the cheapest build on which the other commands can be tried."""
        plain = self._build(PLAIN, self.builder.plain())
        self.commands.require_runnable(built=True)
        title = _TITLES[PLAIN]
        with self.progress.task(f"a first run of {title}") as task:
            outcome = self._run_benchmark(plain)
            is_training = self.commands.bench == self.commands.train
            try:
                shell.checked(outcome, "the training" if is_training else
                              f"the benchmark of {title}", may_be_stopped=True)
            except StepFailed as error:
                if is_training or outcome.status in shell.NOT_RUNNABLE:
                    raise
                self.progress.say(f"preplus: {error}\nIn case it needs what the training writes, "
                                  "it will be tried again after that.")
                task.result = "failed"
                # By then, the archives that these links name will be another build's.
                shutil.rmtree(plain.setup.links)
                plain.setup.links.mkdir()
        return plain

    def _training_key(self) -> str:
        inputs = [path for path in shell.named_paths(self.commands.train)
                  if path.is_file() and not products.is_program(path.resolve())]
        return cache.digest(self.commands.train, state.fingerprint(inputs))

    def train(self, plain: Variant) -> list[str]:
        """Returns what there is to say of the training."""
        saved, counts = self.state.saved, self.state.folder / "counts"
        if saved.training == self._training_key():
            for title in (_TITLES[_INSTRUMENTED], "the training"):
                self.progress.finish(f"{title}: {_KEPT}")
        else:
            saved.training = ""
            saved.builds.pop(STOCK, None)
            for path in store.count_files(counts):
                path.unlink()
            variant = self._build(_INSTRUMENTED, self.builder.instrumenting(counts))
            with self.progress.task("the training") as task:
                store.create(counts)
                saved.warnings = training.train(self.commands.train, counts, variant.env,
                                                self.commands.limit)
                self.builder.products.follow(variant.setup.injection.links())
                shutil.rmtree(self.profile, ignore_errors=True)
                merging.merge([merging.Input(counts)], self.profile)
                task.result = f"profiles of {len(store.Profile(self.profile).paths)} files"
            saved.training = self._training_key()
            self.state.save()
        lines = [*summary.coverage(store.Profile(self.profile)).lines(), *saved.warnings]
        self.progress.say("\n".join(lines))
        if not plain.ran:
            plain.built.put_back()
            self.builder.products.backdate()
            shell.checked(self._run_benchmark(plain), f"the benchmark of {_TITLES[PLAIN]}",
                          may_be_stopped=True)
        return lines

    def _test(self, variant: Variant, command: str, limit: float) -> str | None:
        title = f"the tests of {_TITLES[variant.name]}"
        with self.progress.task(title) as task:
            outcome = shell.run(command, variant.env, limit)
            try:
                shell.checked(outcome, title)
            except StepFailed as error:
                if variant.name == STOCK and outcome.status in shell.NOT_RUNNABLE:
                    raise
                task.result = "FAILED"
                return str(error)
            task.result = "passed"
        return None

    def build_stock(self) -> Variant:
        stock = self._build(STOCK, self.builder.using(self.profile))
        if self.commands.test:
            start = time.monotonic()
            self.stock_test_failure = self._test(stock, self.commands.test, self.commands.limit)
            self._stock_test_seconds = time.monotonic() - start
        self._first_run(stock)
        return stock

    def build_with_plugin(self, plugin_path: Path, settings: Sequence[str]) -> Variant:
        self.state.new_folder(STATS)
        ours = self._build(PREPLUS, self.builder.using(self.profile, plugin_path,
                                                       [*settings, f"stats={self.stats}"]))
        if self.commands.test:
            limit = min(self.commands.limit,
                        max(_LEAST_TEST_LIMIT, _TEST_SLOWDOWN * self._stock_test_seconds))
            self.our_test_failure = self._test(ours, self.commands.test, limit)
            if self.our_test_failure and not self.stock_test_failure:
                raise TestsFail(self.our_test_failure, limit)
        self._first_run(ours)
        return ours
