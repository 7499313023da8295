"""A workload under measurement."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from ..configs import Config
from ..errors import Unavailable
from ..results import Measurement, WorkloadResult
from .pipeline import Build, Pipeline


@dataclass
class Subject:
    pipeline: Pipeline
    stock_output: str = ""
    builds: dict[str, Build] = field(default_factory=dict)  # Those that have not failed.
    measurements: dict[str, Measurement] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return self.pipeline.workload.name

    def fail(self, config: str, cause: object) -> None:
        self.builds.pop(config, None)
        self.measurements[config] = Measurement(str(cause), isinstance(cause, Unavailable))

    def result(self, configs: Sequence[Config]) -> WorkloadResult:
        recipe, source = self.pipeline.recipe, self.pipeline.workload.source
        return WorkloadResult(self.name, recipe.description, recipe.validation,
                              {config.name: self.measurements[config.name] for config in configs},
                              source.package if source else "")
