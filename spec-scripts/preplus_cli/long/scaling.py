"""Compares compile time and memory with stock's, side by side, on the large functions."""

import shlex
from dataclasses import dataclass, replace
from pathlib import Path

from .. import cache, plugin
from ..bench import toolchain
from ..bench.toolchain import CompileCost
from ..errors import StepFailed
from . import reproducer
from .differential import Setup
from .journal import Journal
from .suites import Case
from .training import Training
from .variants import Variant

BOUND = 2.0
_CLEARLY_WITHIN = 1.5  # A ratio that needs no second measurement.
_ROUNDS = 3


@dataclass(frozen=True)
class Growth:
    shape: str
    config: str
    stock: CompileCost | None = None
    ours: CompileCost | None = None
    failure: str | None = None
    reproducer: str | None = None


def ratios(stock: CompileCost, ours: CompileCost) -> dict[str, float]:
    return {"compile time": ours.seconds / stock.seconds, "memory": ours.peak_kib / stock.peak_kib}


def _least(costs: list[CompileCost]) -> CompileCost:
    """Other work on the machine only adds to a cost."""
    return CompileCost(min(cost.seconds for cost in costs), min(cost.peak_kib for cost in costs))


def _costs(training: Training, commands: list[list[str]]) -> tuple[CompileCost, CompileCost]:
    """Run stock's command and the plugin's in turn."""
    stock: list[CompileCost] = []
    ours: list[CompileCost] = []
    with training.workspace() as folder:
        for _ in range(_ROUNDS):
            for costs, command in zip((stock, ours), commands):
                costs.append(toolchain.measured(command, folder, "the compiler"))
            if max(ratios(_least(stock), _least(ours)).values()) < _CLEARLY_WITHIN:
                break
    return _least(stock), _least(ours)


class Meter:
    def __init__(self, setup: Setup, journals: Path) -> None:
        self._setup = setup
        self._journal = Journal(Growth, journals / "scaling.jsonl")

    def measure(self, case: Case, variant: Variant) -> Growth:
        training = self._setup.training(case, variant)
        growth = Growth(case.name, variant.config.name, failure=training.skip)
        if training.skip:
            return growth
        key = cache.digest(training.folder.name, variant.config.name, variant.settings)
        if known := self._journal.get(key):
            return known
        loaded = plugin.flags(self._setup.plugin, variant.settings)
        commands = [*training.compile_commands(variant.mode_flags),
                    *training.compile_commands([*variant.mode_flags, *loaded])]
        try:
            stock, ours = _costs(training, commands)
            growth = replace(growth, stock=stock, ours=ours)
            failure = ", and ".join(f"{name} is {ratio:.2f} times stock's"
                                    for name, ratio in ratios(stock, ours).items() if ratio > BOUND)
        except StepFailed as error:
            failure = str(error)
        if not failure:
            self._journal.add(key, growth)
            return growth
        script = reproducer.keep(
            self._setup.failure_folder(key, "cost", case.name, growth.config), training, failure,
            [shlex.join(["env", "time", *command]) for command in commands])
        return replace(growth, failure=failure, reproducer=str(script))
