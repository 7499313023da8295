"""Keeps a failed check as a folder: the sources, the profile, and a script that repeats it."""

import re
import shlex
import shutil
from collections.abc import Sequence
from pathlib import Path

from .machine import Machine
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


def comparison(training: Training, stock: Sequence[str], ours: Sequence[str], machine: Machine,
               limit: float) -> list[str]:
    """Shell lines that build with both sets of flags, and fail unless the outputs agree."""
    lines: list[str] = []
    for name, flags in (("stock", stock), ("preplus", ours)):
        lines.append(f": > {name}.out")
        messages = (f" 2>> {name}.out || {{ cat {name}.out; exit 1; }}"
                    if training.program.same_messages else "")
        lines += (shlex.join(command) + messages for command in training.compile_commands(flags))
        if not machine.compile_only:
            lines.append(shlex.join(training.link_command(flags, name)))
            lines += (shlex.join(["timeout", f"{limit:g}", *machine.emulator, f"./{name}", *run])
                      + f" < /dev/null >> {name}.out" for run in training.program.runs)
    return [*lines, "diff stock.out preplus.out"]
