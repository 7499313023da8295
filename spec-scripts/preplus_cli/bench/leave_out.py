"""Measures each pass of one configuration by leaving it out."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from .. import plugin
from ..compiler import Compiler
from ..configs import Config
from ..errors import UserError
from ..results import LeaveOut, LeftOut, WorkloadResult
from . import pass_sources

_GOSPEL = "gospel"
# Newer compilers print no user and system times before it.
_WALL = r"\s*:\s*(?:{0} +{0} +)?([\d.]+)".format(r"[\d.]+(?: *\( *\d+%\))?")


def subject(configs: Sequence[Config]) -> Config:
    """The configuration whose passes are to be left out."""
    loading = [config for config in configs if config.settings]
    if len(loading) != 1:
        names = ", ".join(config.name for config in loading) or "none"
        raise UserError(f"--leave-out needs just one configuration that loads the plugin, "
                        f"and has {names}")
    return loading[0]


def known_passes(path: Path, compiler: Compiler) -> list[str]:
    """In running order. The plugin lists them when `disable` has no value."""
    said = compiler.compile(["-fsyntax-only", *plugin.flags(path, ["disable"])]).stderr
    listed = re.search(r"needs a value: some of (.*)", said)
    if not listed:
        raise UserError(f"--leave-out: the plugin does not list its passes; is it older than this "
                        f"command? {compiler.driver} says:\n{said.rstrip()}")
    return listed[1].split(", ")


def named_passes(names: Sequence[str], known: Sequence[str]) -> list[str]:
    for name in names:
        if name not in known:
            raise UserError(f"--leave-out: '{name}' is not one of {', '.join(known)}")
    return [name for name in known if name in names]


def active_passes(workloads: Iterable[WorkloadResult], config: Config,
                  known: Sequence[str]) -> list[str]:
    """Those that changed something under `config`."""
    active = {_GOSPEL if row["pass"].startswith(f"{_GOSPEL}-") else row["pass"]
              for workload in workloads for row in workload.measurements[config.name].statistics
              if row.get("transformations")}
    return [name for name in known if name in active]


def plan(config: Config, passes: Sequence[str]) -> tuple[LeaveOut, list[Config]]:
    """What results.json says of the passes, and a configuration without each."""
    added = [replace(config, name=f"{config.name}:disable={name}",
                     settings=[*config.settings, f"disable={name}"]) for name in passes]
    lines = pass_sources.lines_of_code(plugin.CHECKOUT) if plugin.in_checkout() else {}
    return LeaveOut(config.name, [LeftOut(name, each.name, lines.get(name))
                                  for name, each in zip(passes, added)]), added


def wall_seconds(time_reports: str) -> tuple[float, dict[str, float]]:
    """The total, and each of the plugin's timers, summed over the outputs of -ftime-report.

    Only the wall column has the trials, which run in child processes.
    """
    timers: dict[str, float] = {}
    for name, seconds in re.findall(rf"^ preplus (\S+){_WALL}", time_reports, re.MULTILINE):
        timers[name] = round(timers.get(name, 0) + float(seconds), 2)
    totals = re.findall(rf"^ TOTAL{_WALL}", time_reports, re.MULTILINE)
    return round(sum(map(float, totals)), 2), timers
