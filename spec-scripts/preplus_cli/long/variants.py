"""The ways in which each program is built: every configuration, trained and under stress."""

import re
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from .. import plugin, process
from ..bench import toolchain
from ..configs import Config, parse_short
from ..errors import UserError

TRAINED = "trained"
STRESS = "stress"
MODES = (TRAINED, STRESS)
_MODE_FLAGS = {
    TRAINED: ["-Werror=missing-profile"],
    # Without GCC's own code motion on GIMPLE, more is left for the plugin to move.
    STRESS: ["-fno-tree-pre", "-fno-code-hoisting", "-fno-tree-loop-im", "-fno-tree-sink"],
}


@dataclass(frozen=True)
class Variant:
    config: Config
    mode: str
    seed: int

    @property
    def mode_flags(self) -> list[str]:
        return ["-fprofile-use", *_MODE_FLAGS[self.mode]]

    @property
    def settings(self) -> list[str]:
        return [*([f"stress={self.seed}"] if self.mode == STRESS else []), *self.config.settings]


def _load(plugin_path: Path, flags: Sequence[str], settings: Sequence[str]) -> process.Outcome:
    with tempfile.TemporaryDirectory(prefix="preplus-") as scratch:
        return process.run([toolchain.driver("c"), *flags, *plugin.flags(plugin_path, settings),
                            "-S", "-xc", "/dev/null"], cwd=Path(scratch), limit=120)


def every_algorithm(plugin_path: Path) -> list[Config]:
    """The algorithms in the plugin's own table, which it lists when `algo` has no value."""
    _load(plugin_path, [], []).check("loading the plugin")
    listed = re.search(r"one of ([\w, -]+)", _load(plugin_path, [], ["algo"]).stderr)
    if not listed:
        raise UserError("the plugin does not list its algorithms: give --configs")
    return [Config(name, [], [f"algo={name}"]) for name in listed[1].split(", ") if name != "off"]


def default_configs(plugin_path: Path) -> list[Config]:
    """Every algorithm; and `resource` on a wide machine too, where it moves more."""
    return [*every_algorithm(plugin_path), parse_short("resource:machine=itanium2")]


def require_usable(variant: Variant, plugin_path: Path, flags: Sequence[str]) -> None:
    """Refuse a mistyped argument once, before it fails or skips every program."""
    name = variant.config.name
    if not variant.config.settings:
        raise UserError(f"configuration '{name}' does not load the plugin: start it with an "
                        "algorithm, as in auto:-O3")
    _load(plugin_path, [*flags, *variant.config.flags], variant.settings).check(
        f"configuration '{name}': compiling an empty file")
