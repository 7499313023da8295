"""Runs the user's commands, and finds those that are mistyped before they are needed."""

import glob
import os
import re
import shlex
import signal
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack
from pathlib import Path

from .. import process
from ..errors import StepFailed, UserError

NOT_RUNNABLE = (126, 127)  # The shell's statuses.
_TIMED_OUT = 124  # That of timeout(1).
_STOPPING = (signal.SIGTERM, signal.SIGINT, signal.SIGHUP, signal.SIGQUIT)
# After one of these, a word may mean what cannot be told from here.
_OPAQUE = re.compile(r"PATH|<<|[`(){}\n#]|(^|[\s;&|])(\.|source|eval|alias|case|for)\s")
_SEPARATORS = (";", "&&", "||", "|", "&")


def launch(command: str, env: Mapping[str, str], tool: Sequence[str] = ()) -> process.Launch:
    return process.Launch([*tool, "sh", "-c", command], env=env)


def was_stopped(outcome: process.Outcome) -> bool:
    """Whether it ended as a server does when it is told to."""
    return outcome.status in (_TIMED_OUT, *(status for number in _STOPPING
                                            for status in (-number, 128 + number)))


def checked(outcome: process.Outcome, step: str, *, may_be_stopped: bool = False
            ) -> process.Outcome:
    if may_be_stopped and was_stopped(outcome):
        return outcome
    try:
        return outcome.check(step)
    except StepFailed as error:
        # Ninja and most test runners give the cause on standard output.
        lines = outcome.stdout.decode(errors="replace").splitlines()[-15:]
        if "error while loading shared libraries" in outcome.stderr:
            lines.append("If the build makes that library, name its folder in LD_LIBRARY_PATH.")
        raise StepFailed("\n  ".join([str(error), *lines])) from error


def run(command: str, env: Mapping[str, str], limit: float, *, shown: bool = False,
        afterwards: Callable[[process.Child], None] = lambda child: None) -> process.Outcome:
    """`afterwards` is called before what the command left running is killed. A command that
    is `shown` has our input and output."""
    with ExitStack() as stack:
        child = process.Child(launch(command, env), stack, captured=not shown)
        child.wait_at_most(limit)
        afterwards(child)
        outcome = child.outcome()
    return outcome


def _words(command: str) -> list[str]:
    lexer = shlex.shlex(command, posix=True, punctuation_chars=True)
    lexer.whitespace_split, lexer.commenters = True, ""
    try:
        return list(lexer)
    except ValueError:
        return []


def named_paths(command: str) -> list[Path]:
    """The files and folders that its words name, or match."""
    names = [word.rpartition("=")[2] for word in _words(command)]
    return [Path(path) for name in names
            for path in ([name] if os.path.exists(name) else sorted(glob.glob(name)))]


def has_background_job(command: str) -> bool:
    return "&" in _words(command)


def _programs(command: str) -> Iterator[str]:
    """The first word of each simple command that is sure to be run, if all goes well."""
    if _OPAQUE.search(command) or re.search(r"""["'\\][;&|]""", command):
        return
    starts = True
    for word in _words(command):
        if word in ("||", "if", "while", "until", "!"):
            return
        if word in _SEPARATORS:
            starts = True
        elif starts and not re.match(r"\w+=", word):
            starts = False
            yield word if re.fullmatch(r"[\w./+ -]+", word) and not word.isdigit() else ":"


def may_add_commands(build: str) -> bool:
    """Whether the command `build` could put a program on the PATH."""
    here = Path.cwd()
    return "install" in build or any(Path(os.path.realpath(folder)).is_relative_to(here)
                                     for folder in os.get_exec_path())


def require_runnable(option: str, command: str, *, built: bool, after: str = "") -> None:
    """Once the project is `built`, a program that is named by its path must be there too. Until
    then, the build that it is to run `after` may yet supply any."""
    if not command.strip():
        raise UserError(f"{option}: the command is empty")
    if said := process.run(["sh", "-nc", command], limit=60).stderr.strip():
        raise UserError(f"{option}: {said}")
    if after and not built and may_add_commands(after):
        return
    for index, word in enumerate(_programs(command)):
        if "/" not in word:
            if not process.run(["sh", "-c", 'command -v -- "$0"', word], limit=60).ok:
                hint = f"; for the one in this folder, write ./{word}" * os.path.isfile(word)
                raise UserError(f"{option}: there is no command '{word}'{hint}")
        # An earlier command may make it, or change folder.
        elif built and index == 0 and not (os.path.isfile(word) and os.access(word, os.X_OK)):
            raise UserError(f"{option}: there is no program {word}")
