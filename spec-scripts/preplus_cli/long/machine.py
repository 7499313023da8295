"""Where the programs run: on this processor, in an emulator, or nowhere."""

import hashlib
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from .. import process
from ..errors import require_tool

_ENVIRONMENT = {"PATH": "/usr/bin:/bin", "LC_ALL": "C", "TZ": "UTC"}
_MEMORY_BYTES = 4 << 30


def capped(command: process.Command, flags: Sequence[str]) -> process.Command:
    """Bound the memory of a command, unless its build has a sanitizer, which maps far more."""
    if any(flag.startswith("-fsanitize=") for flag in flags):
        return command
    return [require_tool("prlimit", "util-linux"), f"--data={_MEMORY_BYTES}", *command]


@dataclass(frozen=True)
class Machine:
    emulator: list[str] = field(default_factory=list)
    # Flags for a target that cannot run here. Training does without them, and nothing else runs.
    compile_only: list[str] = field(default_factory=list)

    def output_digest(self, program: Path, arguments: Sequence[str], flags: Sequence[str],
                      limit: float) -> str:
        """Run in an empty folder, under a name that is the same for every build."""
        with tempfile.TemporaryDirectory(prefix="preplus-") as scratch:
            (Path(scratch) / "program").symlink_to(program)
            outcome = process.run(
                capped([*self.emulator, "./program", *arguments], flags), cwd=Path(scratch),
                env=_ENVIRONMENT, limit=limit)
        return hashlib.sha256(outcome.check("the program").stdout).hexdigest()
