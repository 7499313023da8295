"""The steps for one workload on ia64: train on the host, cross-compile, simulate."""

import re
import shutil
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from .. import cache, files, process
from ..bench import toolchain
from ..bench.pipeline import Build, Pipeline
from ..bench.toolchain import CompileCost
from ..bench.workload import Workload
from ..configs import STOCK, Config, parse_short
from ..errors import StepFailed, UserError
from ..results import Measurement
from . import compiler, simulator

# With the first three, both compilers build the same flow graph, so one profile fits both.
# With the last, both programs round alike, and so print the same.
_SHARED_FLAGS = ["-fpreprocessed", "--param=logical-op-non-short-circuit=1", "-fno-pie",
                 "-ffp-contract=off"]
# The two compilers evaluate a call's arguments in opposite orders, and no flag changes that.
# A function whose flow graph differs for it gets no profile, under every configuration.
_TOLERATE_MISMATCH = "-Wno-error=coverage-mismatch"
# The assembler only warns of a dependence within an instruction group.
_REFUSE_DEPENDENCES = "-Wa,--fatal-warnings"


def c_workloads(workloads: list[Workload], named: bool) -> list[Workload]:
    """The lists of C sources. If the user has `named` them, all must be."""
    others = [each for each in workloads
              if each.recipe.debian_source or toolchain.languages(each.recipe) != ["c"]]
    if named and others and others[0].recipe.debian_source:
        raise UserError(f"{others[0].name} is a whole program, which needs more of the C library "
                        "than the simulator of ia64 has")
    if named and others:
        raise UserError(f"{others[0].name} is not written in C, the one language of the compiler "
                        "for ia64")
    return [each for each in workloads if each not in others]


def mismatches(messages: str) -> list[str]:
    """The functions that GCC's `messages` say do not match their profile."""
    return sorted(set(re.findall(r"'([\w.$]+)'.*\[-Wcoverage-mismatch\]", messages)))


def _for_host(flags: Iterable[str]) -> list[str]:
    return [flag for flag in flags if not flag.startswith("-m")]


class Ia64Pipeline(Pipeline):
    def __init__(self, driver: Path, workload: Workload, base_flags: list[str],
                 plugin_path: Path | None, limit: float) -> None:
        super().__init__(workload, base_flags, plugin_path, limit)
        self._driver = driver
        self._hosts: dict[str, Pipeline] = {}

    def _host(self, config: Config) -> Pipeline:
        """The host's pipeline for the sources as the host's headers and `config` make them."""
        if config.name in self._hosts:
            return self._hosts[config.name]
        flags = _for_host([*self.base_flags, *config.flags])
        names = [Path(str(index), Path(source).name)
                 for index, source in enumerate(self.recipe.sources)]

        def preprocess(folder: Path) -> None:
            for source, name in zip(self.recipe.sources, names):
                (folder / name.parent).mkdir()
                process.run([toolchain.driver("c"), "-E", *self.recipe.flags, *flags, source,
                             "-o", name], cwd=folder,
                            limit=toolchain.COMPILE_LIMIT).check("preprocessing")

        folder = cache.entry("preprocessed", toolchain.source_digest(self.recipe, flags),
                             preprocess)
        recipe = replace(self.recipe, sources=[str(folder / name) for name in names],
                         flags=[*_for_host(self.recipe.flags), *_SHARED_FLAGS, "-no-pie"])
        return self._hosts.setdefault(config.name, Pipeline(
            replace(self.workload, recipe=recipe), flags, None, self.ref.limit))

    def profile(self, config: Config) -> Path:
        return self._host(config).profile(parse_short(STOCK))

    def _build_key(self, config: Config, profile: Path) -> str:
        return cache.digest(super()._build_key(config, profile), self._driver, self.base_flags,
                            config.flags, simulator.link_digest())

    def _make_program(self, config: Config, flags: list[str], folder: Path,
                      counts: Path | None) -> CompileCost:
        if counts:
            shutil.copytree(counts, folder, dirs_exist_ok=True)
        objects = toolchain.object_names(self.recipe)
        command = [str(self._driver), *self.recipe.flags, *_SHARED_FLAGS, *flags,
                   _TOLERATE_MISMATCH, _REFUSE_DEPENDENCES]
        costs = [toolchain.measured([*command, "-c", source, "-o", name], folder,
                                    f"compiling {Path(source).name}")
                 for source, name in zip(self._host(config).recipe.sources, objects)]
        simulator.link(objects, folder)
        return toolchain.total(costs)

    def _simulation(self, build: Build) -> simulator.Simulation:
        return files.load(simulator.Simulation, self._remembered(
            f"ia64-runs/{simulator.executable().parent.name}", build,
            lambda program: simulator.simulate(program, self.ref)))

    def output_digest(self, build: Build) -> str:
        """Stock's must be the host's, which vouches for the simulator."""
        digest = self._simulation(build).output_digest
        if build.config.name == STOCK:
            host = self._host(build.config)
            if digest != host.output_digest(host.build(build.config, build.profile)):
                raise StepFailed("wrong output: the simulated ref run's differs from the host's")
        return digest

    def _count(self, build: Build, traced: bool) -> Measurement:
        estimate = simulator.estimate_of(build.program, self._simulation(build))
        return Measurement(
            instructions=sum(estimate.instructions.values()), functions=estimate.instructions,
            text_bytes=toolchain.text_bytes(build.program, compiler.binutil("size")),
            estimated_cycles=sum(estimate.cycles.values()),
            estimated_cycles_by_function=estimate.cycles,
            profile_mismatches=mismatches((build.folder / toolchain.MESSAGES).read_text("utf-8")))
