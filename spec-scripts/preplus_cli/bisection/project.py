"""Builds and tests the user's project, with a limit of transformations for each unit."""

import os
import re
import shlex
import shutil
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from .. import files, gcc_view, process
from ..compiler import default_driver
from ..errors import StepFailed
from ..pgo.injection import Injection
from ..pgo.products import Products
from . import shim

Limits = Mapping[str, int | None]  # As shim.LIMITS holds them.

_REMARK = re.compile(r"^(?:(.*?): )?optimized: +preplus: (.*) "
                     r"\[(\S+) in (.*), transformation (\d+)\]$", re.MULTILINE)


@dataclass(frozen=True)
class Transformation:
    location: str
    text: str
    pass_name: str
    function: str


@dataclass
class Unit:
    folder: str
    source: str
    output: str
    transformations: dict[int, Transformation] = field(default_factory=dict)  # By number.

    @property
    def count(self) -> int:
        return max(self.transformations, default=0)


@dataclass(frozen=True)
class Attempt:
    units: dict[str, Unit]
    built: bool
    failure: str | None


@dataclass(frozen=True)
class Step:
    """One of the user's shell commands."""

    name: str
    command: str
    limit: float

    def failure(self, env: Mapping[str, str] | None = None) -> str | None:
        try:
            process.run(["sh", "-c", self.command], limit=self.limit, env=env).check(self.name)
        except StepFailed as error:
            return str(error)
        return None


def _read_unit(path: Path) -> Unit:
    unit = files.load(Unit, path)
    remarks = path.with_suffix(".remarks")
    if remarks.exists():
        for *fields, number in _REMARK.findall(remarks.read_text(errors="replace")):
            unit.transformations[int(number)] = Transformation(*fields)
    return unit


def _hide_compilers(state: Path, env: Mapping[str, str]) -> dict[str, str]:
    """More variables, if those of `env` do not make GCC take the shim."""
    if not shutil.which(default_driver()):
        return {}
    said = process.run([default_driver(), "-print-prog-name=cc1"], env=env, limit=120).stdout
    found = Path(os.fsdecode(said).rstrip("\n"))
    if state in found.parents or not found.is_absolute():
        return {}
    return gcc_view.hiding([found.with_name(name) for name in shim.COMPILERS], state / shim.VIEW)


def _shim_environment(state: Path) -> dict[str, str]:
    programs = state / shim.PROGRAMS
    programs.mkdir()
    for name in shim.COMPILERS:
        command = shlex.join([sys.executable, "-IS", shim.__file__, str(state), name])
        (programs / name).write_text(f'#!/bin/sh\nexec {command} "$@"\n')
        (programs / name).chmod(0o755)
    search = filter(None, (str(programs), os.environ.get("COMPILER_PATH")))
    env = {**os.environ, "COMPILER_PATH": ":".join(search), "CCACHE_DISABLE": "1"}
    return env | _hide_compilers(state, env)


class Project:
    def __init__(self, build: Step, test: Step, state: Path, products: Products,
                 injection: Injection | None = None) -> None:
        """`state` is an empty folder, for the shim. An `injection` must name it to its wrapper;
        without one, the build loads the plugin itself."""
        self._build, self._test, self._state = build, test, state
        self._products, self._injection = products, injection
        self._env = injection.env if injection else _shim_environment(state)

    def attempt(self, limits: Limits, *, test: bool = True, flags: Sequence[str] = ()) -> Attempt:
        records = self._state / shim.UNITS
        shutil.rmtree(records, ignore_errors=True)
        records.mkdir()
        files.write_json(self._state / shim.LIMITS, limits)
        files.write_json(self._state / shim.MORE_FLAGS, list(flags))
        self._products.backdate()
        failure = self._build.failure(self._env)
        if self._injection:
            self._products.follow(self._injection.links())
        built = not failure
        if built and test and any(records.iterdir()):
            # A test may build more, which then needs the same flags.
            failure = self._test.failure(self._env if self._injection else None)
        return Attempt({path.stem: _read_unit(path) for path in records.glob("*.json")}, built,
                       failure)
