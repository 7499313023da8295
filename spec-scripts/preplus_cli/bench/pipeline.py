"""The cached steps for one workload: train, rebuild with the profile, validate, count."""

import shutil
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from .. import cache, files, plugin, plugin_stats
from ..configs import Config
from ..errors import StepFailed
from ..results import Measurement
from . import leave_out, toolchain
from .execute import Invocation
from .toolchain import PROGRAM, CompileCost
from .workload import Workload

# Raise this when a change here alters what a cache entry holds.
_CACHE_VERSION = 1
_PROFILE_CHECKS = ("-Werror=missing-profile", "-Werror=coverage-mismatch")


@dataclass(frozen=True)
class Build:
    config: Config
    profile: Path
    folder: Path

    @property
    def program(self) -> Path:
        return self.folder / PROGRAM


class Pipeline:
    """For the host. Another target overrides how a program is made, run and counted."""

    def __init__(self, workload: Workload, base_flags: list[str], plugin_path: Path | None,
                 limit: float) -> None:
        self.workload = workload
        self.recipe = recipe = workload.recipe
        self.base_flags = base_flags
        self.plugin_path = plugin_path
        self.train = Invocation("the train run", recipe.train, [], limit)
        self.ref = Invocation("the ref run", recipe.ref, recipe.outputs, limit)
        self._profiles: dict[tuple[str, ...], Path] = {}

    def _input_digest(self, invocation: Invocation) -> str:
        return cache.digest(_CACHE_VERSION, invocation.arguments, invocation.outputs,
                            toolchain.named_files([*invocation.arguments, *self.recipe.inputs]))

    def profile(self, config: Config) -> Path:
        """Train without the plugin, but with the configuration's GCC flags, which may change
        the flow graph that the counts belong to."""
        flags = (*self.base_flags, *config.flags, "-fprofile-generate")

        def fill(folder: Path) -> None:
            toolchain.build(self.recipe, flags, folder)
            self.train.run(folder / PROGRAM)
            toolchain.require_profile(folder)
            (folder / PROGRAM).unlink()

        if flags not in self._profiles:
            key = cache.digest(toolchain.source_digest(self.recipe, flags),
                               self._input_digest(self.train))
            self._profiles[flags] = cache.entry("profiles", key, fill)
        return self._profiles[flags]

    def _compile(self, config: Config, profile: Path, folder: Path, *settings: str,
                 more_flags: Sequence[str] = ()) -> CompileCost:
        for counts in profile.glob("*.gcda"):
            shutil.copy(counts, folder)
        flags = [*self.base_flags, "-fprofile-use", *config.flags, *_PROFILE_CHECKS, *more_flags]
        if "-w" in (*self.recipe.flags, *flags):
            raise StepFailed("-w would hide GCC's report of a missing profile; use -Wno-NAME")
        if config.settings and self.plugin_path:
            flags += plugin.flags(self.plugin_path, [*config.settings, *settings])
        return self._make_program(config, flags, folder)

    def _make_program(self, config: Config, flags: list[str], folder: Path) -> CompileCost:
        return toolchain.build(self.recipe, flags, folder)

    def _build_key(self, config: Config, profile: Path) -> str:
        """The profile's name covers the compiler, the sources and the flags."""
        return cache.digest(profile.name, config.settings, toolchain.named_files(config.settings),
                            self.plugin_path if config.settings else None)

    def build(self, config: Config, profile: Path) -> Build:
        def fill(folder: Path) -> None:
            stats = folder / "stats"
            stats.mkdir()
            files.write_json(folder / "cost.json",
                             self._compile(config, profile, folder, f"stats={stats}"))

        return Build(config, profile, cache.entry("builds", self._build_key(config, profile), fill))

    def recompile(self, build: Build) -> CompileCost:
        """Measure the compile afresh, without statistics."""
        with tempfile.TemporaryDirectory(prefix="preplus-") as scratch:
            return self._compile(build.config, build.profile, Path(scratch))

    def time_passes(self, build: Build) -> tuple[float, dict[str, float]]:
        """Wall seconds in all, and by pass, from one more compile without statistics."""
        def fill(folder: Path) -> None:
            self._compile(build.config, build.profile, folder, more_flags=["-ftime-report"])
            (folder / PROGRAM).unlink()

        folder = cache.entry("time-reports", build.folder.name, fill)
        return leave_out.wall_seconds((folder / toolchain.MESSAGES).read_text("utf-8"))

    def _remembered(self, kind: str, build: Build, measure: Callable[[Path], object]) -> Path:
        """A file with the result of `measure`, shared by all builds with the same bytes."""
        key = cache.digest(cache.file_digest(build.program), self._input_digest(self.ref))
        return cache.entry(kind, key, lambda folder: files.write_json(
            folder / "value.json", measure(build.program))) / "value.json"

    def output_digest(self, build: Build) -> str:
        return files.load(str, self._remembered(
            "outputs", build, lambda program: self.ref.run(program).output_digest))

    def _count(self, build: Build) -> Measurement:
        """The figures that depend on the program alone."""
        functions = files.load(
            dict[str, int], self._remembered("counts", build, self.ref.count_instructions))
        return Measurement(instructions=sum(functions.values()), functions=functions,
                           text_bytes=toolchain.text_bytes(build.program))

    def measure(self, build: Build) -> Measurement:
        """All that is known without timing."""
        cost = files.load(CompileCost, build.folder / "cost.json")
        return replace(self._count(build), binary_digest=cache.file_digest(build.program),
                       compile_seconds=[cost.seconds], compile_peak_kib=cost.peak_kib,
                       statistics=plugin_stats.read_folder(build.folder / "stats"))


def validate(output_digest: str, stock_digest: str) -> None:
    if output_digest != stock_digest:
        raise StepFailed("wrong output: the ref run's output differs from stock's")
