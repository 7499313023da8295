"""The builds: instrumented, with the profile, and with the plugin too."""

import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from .. import build_flags, process
from ..compiler import Compiler
from ..errors import StepFailed
from ..progress import Progress
from .injection import Injection
from .products import Products, Snapshot

PROFILE = "profile"
STATS = "stats"
# A project may have -Werror, and the probes of `configure` share names but not code.
_TOLERANT = ("-Wno-missing-profile", "-Wno-coverage-mismatch")


@dataclass(frozen=True)
class Commands:
    build: str
    train: str
    bench: str
    limit: float

    def run(self, step: str, command: str, env: Mapping[str, str], tool: Sequence[str] = (),
            slowdown: int = 1) -> process.Outcome:
        outcome = process.run([*tool, "sh", "-c", command], env=env, limit=self.limit * slowdown)
        try:
            return outcome.check(step)
        except StepFailed as error:
            # Ninja and most test runners give the cause on standard output.
            tail = outcome.stdout.decode(errors="replace").splitlines()[-15:]
            raise StepFailed("\n  ".join([str(error), *tail])) from error


@dataclass(frozen=True)
class Variant:
    name: str
    env: Mapping[str, str]
    programs: Snapshot
    seconds: float  # Of one run of the benchmark, on the clock.


@dataclass
class Cycle:
    commands: Commands
    gcc: Compiler
    products: Products
    work: Path  # Empty at first.
    progress: Progress

    def _build(self, name: str, title: str, flags: Sequence[str]) -> Injection:
        injection = Injection(self.gcc, flags, self.work / f"specs-{name}")
        with self.progress.task(title) as task:
            self.products.backdate()
            self.commands.run(title, self.commands.build, injection.env)
            self.products.follow(injection.links())
            linked = {link.output for link in injection.links() if link.output.exists()}
            if not injection.links():
                raise StepFailed(
                    f"{title} linked nothing with {self.gcc.driver} (GCC {self.gcc.full_version}). "
                    "If it uses another GCC, give --cc. If it took everything to be up to date, "
                    "give --build-dir, or start --build with the project's command for cleaning")
            task.result = f"{len(linked)} linked"
        return injection

    def train(self) -> None:
        profile = self.work / PROFILE
        injection = self._build("generate", "the instrumented build", build_flags.generate(profile))
        # The counts of programs that the build itself ran are no training.
        if profile.exists():
            profile.rename(self.work / "profile-of-build")
        with self.progress.task("the training") as task:
            # These would send the counts elsewhere.
            env = {name: value for name, value in injection.env.items()
                   if not name.startswith("GCOV_PREFIX")}
            self.commands.run("the training", self.commands.train, env)
            self.products.follow(injection.links())
            counted = len(list(profile.rglob("*.gcda")))
            if not counted:
                raise StepFailed("the training wrote no profile. It must run a program that the "
                                 "build made, which must end by exit() or by returning from main")
            task.result = f"profiles of {counted} files"

    def _variant(self, name: str, title: str, flags: Sequence[str]) -> Variant:
        injection = self._build(name, title, [*flags, *_TOLERANT])
        # This warms caches, and builds whatever the benchmark builds for itself.
        with self.progress.task(f"a first run of {title}"):
            start = time.monotonic()
            self.commands.run(f"the benchmark of {title}", self.commands.bench, injection.env)
            seconds = time.monotonic() - start
        self.products.follow(injection.links())
        return Variant(name, injection.env,
                       Snapshot(self.products.new_programs(), self.work / name), seconds)

    def build_stock(self) -> Variant:
        return self._variant("stock", "the build with stock GCC",
                             build_flags.stock_use(self.work / PROFILE))

    def build_with_plugin(self, plugin_path: Path, settings: Sequence[str]) -> Variant:
        # Under this name, the path is one that specs can hold.
        alias = self.work / "preplus.so"
        alias.symlink_to(plugin_path)
        (self.work / STATS).mkdir()
        return self._variant("preplus", "the build with preplus", build_flags.use(
            self.work / PROFILE, alias, [*settings, "quiet", f"stats={self.work / STATS}"]))
