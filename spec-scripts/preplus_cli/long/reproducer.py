"""Keeps a failed check as a folder: the sources, the profile, and a script that repeats it."""

import re
import shlex
import shutil
from collections.abc import Sequence
from pathlib import Path

from .training import Training

SCRIPT = "reproduce.sh"


def folder_name(*parts: str) -> str:
    return re.sub(r"[^\w.+=-]", "_", "-".join(parts))[:150]


def keep(folder: Path, training: Training, cause: str, commands: Sequence[str]) -> Path:
    """Fill `folder`, and return its script, which runs the shell lines `commands`."""
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    training.lay_out(folder)
    for source in training.program.sources:
        shutil.copy(source, folder)
    (folder / "failure.txt").write_text(f"{cause}\n", errors="replace")
    script = folder / SCRIPT
    script.write_text("\n".join(["#!/bin/sh", "set -ex", 'cd "$(dirname "$0")"', *commands, ""]),
                      errors="surrogateescape")
    script.chmod(0o755)
    return script


def comparison(training: Training, stock: Sequence[str], ours: Sequence[str],
               limit: float) -> list[str]:
    """Shell lines that build with both sets of flags, and fail unless the outputs agree."""
    lines: list[str] = []
    for name, flags in (("stock", stock), ("preplus", ours)):
        lines += map(shlex.join, (*training.compile_commands(flags),
                                  training.link_command(flags, name)))
        lines.append(f"timeout {limit:g} ./{name} < /dev/null > {name}.out")
    return [*lines, "diff stock.out preplus.out"]
