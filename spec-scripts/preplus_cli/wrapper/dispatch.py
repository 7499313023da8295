"""Hands each program that the driver starts to the part that deals with it."""

import os
import signal
import sys

from ..errors import UserError
from . import task

_COMPILERS = ("cc1", "cc1plus", "f951")
_LINK_TIME_COMPILER = "lto1"
_LINKERS = ("collect2", "ld")


def _run(asked: task.Task, command: list[str]) -> int:
    """The parts are loaded as they are needed, since the assembler needs none."""
    name = os.path.basename(command[0])
    if name in _LINKERS and (asked.generate or asked.links):
        from . import linker
        return linker.run(asked, command)
    if name in (*_COMPILERS, _LINK_TIME_COMPILER):
        from . import compiles
        command += filter(None, asked.arguments.split("\0"))
        if asked.bisect:
            from ..bisection import shim
            command[1:] = shim.limited(asked.bisect, name, command[1:])
        if name in _COMPILERS and asked.links:
            compiles.note_sources(asked, command)
        if not asked.generate:
            command = compiles.reproducible(command, asked.root)
        if name in _COMPILERS and asked.generate:
            return compiles.generate(asked, command)
        if name in _COMPILERS and asked.use:
            return compiles.use(asked, command)
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    os.execvp(command[0], command)


def main(words: list[str]) -> int:
    end = words.index("--")
    try:
        status = _run(task.parse(words[:end]), words[end + 1:])
    except (UserError, OSError) as error:
        print(f"preplus: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        status = -signal.SIGINT
    if status < 0:  # The driver reports a death by a signal as such.
        if -status != signal.SIGKILL:
            signal.signal(-status, signal.SIG_DFL)
        signal.raise_signal(-status)
    return status
