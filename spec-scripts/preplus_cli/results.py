"""The contents of results.json: raw measurements only. Ratios are derived when shown."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from . import files, plugin_stats
from .configs import STOCK, Config
from .errors import UserError

FORMAT = 1
HOST = "host"
IA64 = "ia64"


@dataclass
class Trace:
    """What one function did on the ref input."""

    instructions: int = 0
    taken_branches: int = 0
    modelled_cycles: int = 0


@dataclass
class Measurement:
    """One workload under one configuration. One with an `error` has no figures."""

    error: str | None = None
    skipped: bool = False  # The error is only that something could not be had here.
    binary: str = ""  # Relative to the results folder.
    binary_digest: str = ""
    instructions: int = 0
    functions: dict[str, int] = field(default_factory=dict)  # Instructions by symbol.
    text_bytes: int = 0
    compile_seconds: list[float] = field(default_factory=list)
    compile_peak_kib: int = 0
    cpu_seconds: list[float] = field(default_factory=list)  # One sample a round.
    # The layout of each sample. Where there is none, all are of the binary as it was built.
    layouts: list[int] = field(default_factory=list)
    traces: dict[str, Trace] = field(default_factory=dict)  # With --quick, by symbol.
    counters: dict[str, int] = field(default_factory=dict)
    statistics: list[dict[str, Any]] = field(default_factory=list)  # The plugin's rows.
    # With --leave-out: the wall time of one compile under -ftime-report, and each timer's part.
    timed_seconds: float = 0
    pass_seconds: dict[str, float] = field(default_factory=dict)
    # The rest are for ia64 only.
    estimated_cycles: int = 0
    estimated_cycles_by_function: dict[str, int] = field(default_factory=dict)
    profile_mismatches: list[str] = field(default_factory=list)  # Compiled without a profile.


@dataclass
class WorkloadResult:
    name: str
    description: str
    validation: bool
    measurements: dict[str, Measurement]  # By configuration.
    package: str = ""  # Of a whole program: the name and version of its source.

    def pair(self, config: str) -> tuple[Measurement, Measurement] | None:
        """Stock's measurement and that of `config`, if both are valid."""
        stock, other = self.measurements[STOCK], self.measurements[config]
        return (stock, other) if stock.error is None and other.error is None else None


@dataclass(frozen=True)
class LeftOut:
    name: str  # Of the pass.
    config: str  # The configuration that lacks it.
    lines: int | None = None  # Of its code, if the command ran from a checkout.


@dataclass(frozen=True)
class LeaveOut:
    config: str  # The configuration that has every pass.
    passes: list[LeftOut]

    @property
    def added(self) -> list[str]:
        """The configurations that serve only to measure a pass."""
        return [each.config for each in self.passes]


@dataclass
class Results:
    format: int
    date: str
    machine: str
    compiler: str
    plugin_digest: str | None
    flags: list[str]
    runs: int
    compile_runs: int
    configs: list[Config]
    workloads: list[WorkloadResult]
    target: str = HOST
    leave_out: LeaveOut | None = None
    skipped: dict[str, str] = field(default_factory=dict)  # Workloads, and why.

    @property
    def compared(self) -> list[str]:
        """The names of the configurations to show against stock."""
        hidden = [STOCK, *(self.leave_out.added if self.leave_out else [])]
        return [config.name for config in self.configs if config.name not in hidden]

    def sets(self) -> dict[str, list[WorkloadResult]]:
        """The sets that have members. Beside whole programs, the rest are a set apart."""
        has_programs = any(workload.package for workload in self.workloads)
        sets: dict[str, list[WorkloadResult]] = {"tuning": [], "validation": [], "library": []}
        for workload in self.workloads:
            sets["validation" if workload.validation else
                 "library" if has_programs and not workload.package else "tuning"].append(workload)
        return {name: members for name, members in sets.items() if members}

    def _errors(self, skipped: bool) -> list[tuple[str, str, str]]:
        return [(workload.name, config, measurement.error) for workload in self.workloads
                for config, measurement in workload.measurements.items()
                if measurement.error is not None and measurement.skipped == skipped]

    def failures(self) -> list[tuple[str, str, str]]:
        """Workload, configuration and cause."""
        return self._errors(skipped=False)

    def omissions(self) -> list[str]:
        """A sentence for each reason that something was skipped."""
        names: dict[tuple[str, str], list[str]] = {}
        for workload, config, reason in self._errors(skipped=True):
            names.setdefault((config, reason), []).append(workload)
        return [*(f"Skipped {name}: {reason}" for name, reason in self.skipped.items()),
                *(f"Skipped {config} on {', '.join(workloads)}: {reason}"
                  for (config, reason), workloads in names.items())]


def load(path: Path) -> Results:
    """Read a results file, or the one in a folder."""
    if path.is_dir():
        path /= "results.json"
    data = files.read_json(path)
    if isinstance(data, dict) and data.get("format", FORMAT) != FORMAT:
        raise UserError(f"{path}: format: this is format {data['format']!r}, "
                        f"and this preplus reads format {FORMAT}")
    results = files.convert(Results, data, path)
    study = results.leave_out
    for index, workload in enumerate(results.workloads):
        for config in (STOCK, *results.compared, *([study.config, *study.added] if study else [])):
            key = f"{path}: workloads[{index}].measurements.{config}"
            measurement = workload.measurements.get(config)
            if measurement is None:
                raise UserError(f"{key}: this key is missing")
            if measurement.error is None and not measurement.instructions:
                raise UserError(f"{key}.instructions: missing or 0, and no error says why")
            plugin_stats.check_rows(measurement.statistics, f"{key}.statistics")
    return results
