"""The cached steps for one workload: train, rebuild with the profile, validate, count."""

import shutil
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from .. import cache, files, plugin, plugin_stats, process
from ..configs import Config
from ..errors import StepFailed
from ..results import Measurement, Trace
from . import bolt, leave_out, linking, llvm, planted, toolchain, tracing
from .execute import Invocation
from .linking import Layout
from .listed_sources import ListedSources
from .toolchain import PROGRAM, CompileCost, Compilers
from .whole_program import WholeProgram
from .workload import Workload

# Raise this when a change here alters what a cache entry holds.
_CACHE_VERSION = 2
_COUNTS = "counts"  # The folder in a profile that the training run writes.
_CLANG_PROFILE = "merged.profdata"


@dataclass(frozen=True)
class Build:
    config: Config
    profile: Path
    folder: Path  # Of the compile.
    rewritten: Path | None = None  # The folder of a program that is not as the compile left it.

    @property
    def program(self) -> Path:
        return (self.rewritten or self.folder) / PROGRAM


class Pipeline:
    """For the host. Another target overrides how a program is made, run and counted."""

    def __init__(self, workload: Workload, base_flags: list[str], plugin_path: Path | None,
                 limit: float) -> None:
        self.workload = workload
        self.recipe = recipe = workload.recipe
        self.base_flags = base_flags
        self.plugin_path = plugin_path
        self.train = Invocation("the train run", recipe.train, [], limit, recipe.train_stdin,
                                recipe.environment)
        self.ref = Invocation("the ref run", recipe.ref, recipe.outputs, limit, recipe.ref_stdin,
                              recipe.environment, recipe.ignore)

    def _builder(self, config: Config) -> ListedSources | WholeProgram:
        compilers = Compilers(config.clang)
        return (WholeProgram(self.workload, compilers) if self.workload.source
                else ListedSources(self.recipe, compilers))

    def _input_digest(self, invocation: Invocation) -> str:
        read = [*invocation.arguments, invocation.stdin, *self.recipe.inputs]
        return cache.digest(_CACHE_VERSION, replace(invocation, limit=0),
                            toolchain.named_files(read))

    def profile(self, config: Config) -> Path:
        """Train without the plugin, but with the configuration's GCC flags, which may change
        the flow graph that the counts belong to. Without a profile, the folder is empty."""
        if config.bolt:
            bolt.executable()  # Before any work is spent.
        merger = llvm.profile_merger() if config.clang else ""
        builder = self._builder(config)
        flags = [*self.base_flags, *config.flags, *["-fprofile-generate"] * config.profiled]

        def fill(folder: Path) -> None:
            counts = folder / _COUNTS
            with tempfile.TemporaryDirectory(dir=folder) as scratch:
                builder.build(flags, Path(scratch), None)
                depth = len(builder.object_folder(Path(scratch)).resolve().parts) - 1
                self.train.with_environment({
                    "GCOV_PREFIX": str(counts), "GCOV_PREFIX_STRIP": str(depth),
                    "LLVM_PROFILE_FILE": str(counts / "raw")}).run(Path(scratch, PROGRAM))
            if not any(path.stat().st_size for path in counts.rglob("*") if path.is_file()):
                raise StepFailed("the training run wrote no profile; the program must end by "
                                 "exit() or by returning from main")
            if merger:
                process.output_of([merger, "merge", "-o", folder / _CLANG_PROFILE, counts])

        return cache.entry("profiles",
                           cache.digest(builder.digest(flags), self._input_digest(self.train)),
                           fill if config.profiled else lambda folder: None)

    def _flags(self, config: Config, profile: Path, *settings: str) -> list[str]:
        """Of the compiles and the link that are measured."""
        if not config.profiled:
            flags = [*self.base_flags, *config.flags]
        elif config.clang:
            flags = [*self.base_flags, f"-fprofile-use={profile / _CLANG_PROFILE}", *config.flags]
        else:
            flags = [*self.base_flags, "-fprofile-use", *config.flags, "-Werror=coverage-mismatch",
                     *self._builder(config).profile_flags]
            if "-w" in (*self.recipe.flags, *flags):
                raise StepFailed("-w would hide GCC's report of a missing profile; use -Wno-NAME")
        if config.bolt and not config.clang:
            flags += bolt.GCC_FLAGS
        if config.settings and self.plugin_path:
            flags += plugin.flags(self.plugin_path, [*config.settings, *settings])
        return flags

    def _compile(self, config: Config, profile: Path, folder: Path, *settings: str,
                 more_flags: Sequence[str] = ()) -> CompileCost:
        counts = profile / _COUNTS if config.profiled and not config.clang else None
        return self._make_program(config, [*self._flags(config, profile, *settings), *more_flags],
                                  folder, counts)

    def _make_program(self, config: Config, flags: list[str], folder: Path,
                      counts: Path | None) -> CompileCost:
        return self._builder(config).build(flags, folder, counts)

    def _build_key(self, config: Config, profile: Path) -> str:
        """The profile's name covers the compiler and the sources."""
        return cache.digest(profile.name, self._flags(config, profile),
                            toolchain.named_files(config.settings))

    def build(self, config: Config, profile: Path) -> Build:
        def fill(folder: Path) -> None:
            stats = folder / "stats"
            stats.mkdir()
            files.write_json(folder / "cost.json",
                             self._compile(config, profile, folder, f"stats={stats}"))

        build = Build(config, profile,
                      cache.entry("builds", self._build_key(config, profile), fill))
        if not config.bolt and not config.planted:
            return build

        def rewrite(folder: Path) -> None:
            if config.bolt:
                self._link(build, None, folder / PROGRAM)
                bolt.train(folder / PROGRAM, folder / bolt.PROFILE, self.train.run)
            self.lay_out(replace(build, rewritten=folder), None, folder / PROGRAM)

        tool = toolchain.version_of(bolt.executable()) if config.bolt else planted.slowdown_object()
        return replace(build, rewritten=cache.entry(
            "rewritten", cache.digest(build.folder.name, tool, bolt.OPTIMISATIONS), rewrite))

    def _link(self, build: Build, layout: Layout | None, program: Path) -> None:
        config = build.config
        flags = Compilers(config.clang).all_flags(self.recipe, self._flags(config, build.profile))
        if config.bolt:
            flags += bolt.LINK_FLAGS
        if config.planted:
            flags.append(str(planted.slowdown_object()))
        linking.link(build.folder, flags, program, layout)

    def lay_out(self, build: Build, layout: Layout | None, program: Path) -> None:
        """Make `program` anew from the objects of `build`."""
        self._link(build, layout, program)
        if build.config.bolt:
            bolt.optimise(program, build.program.with_name(bolt.PROFILE), layout)

    def recompile(self, build: Build) -> CompileCost:
        """Measure the compile afresh, without statistics."""
        with tempfile.TemporaryDirectory(prefix="preplus-") as scratch:
            return self._compile(build.config, build.profile, Path(scratch))

    def time_passes(self, build: Build) -> tuple[float, dict[str, float]]:
        """Wall seconds in all, and by pass, from one more compile without statistics."""
        def fill(folder: Path) -> None:
            self._compile(build.config, build.profile, folder, more_flags=["-ftime-report"])
            (folder / PROGRAM).unlink()
            shutil.rmtree(folder / linking.OBJECTS, ignore_errors=True)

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

    def _count(self, build: Build, traced: bool) -> Measurement:
        """The figures that depend on the program alone."""
        traces: dict[str, Trace] = {}
        if traced:
            traces = tracing.modelled(files.load(tracing.Events, self._remembered(
                "traces", build, self.ref.trace)))
            functions = {name: trace.instructions for name, trace in traces.items()}
        else:
            functions = files.load(
                dict[str, int], self._remembered("counts", build, self.ref.count_instructions))
        return Measurement(instructions=sum(functions.values()), functions=functions, traces=traces,
                           text_bytes=toolchain.text_bytes(build.program))

    def measure(self, build: Build, traced: bool = False) -> Measurement:
        """All that is known without timing."""
        cost = files.load(CompileCost, build.folder / "cost.json")
        return replace(self._count(build, traced), binary_digest=cache.file_digest(build.program),
                       compile_seconds=[cost.seconds], compile_peak_kib=cost.peak_kib,
                       statistics=plugin_stats.read_folder(build.folder / "stats"))


def validate(output_digest: str, stock_digest: str) -> None:
    if output_digest != stock_digest:
        raise StepFailed("wrong output: the ref run's output differs from stock's")
