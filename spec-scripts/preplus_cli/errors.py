"""Errors that reach the user as one message, without a traceback."""

import shutil


class UserError(Exception):
    """Bad input or a missing tool: the command cannot go on."""


class StepFailed(UserError):
    """A build or a run failed. A caller with other work to do may record it and go on."""


class Unavailable(StepFailed):
    """A step needs something that cannot be had here. That is no fault of what it would test."""


def require_tool(program: str, package: str) -> str:
    """Return the path of `program`, or name the Debian package that has it."""
    path = shutil.which(program)
    if path is None:
        raise UserError(f"{program} is not installed: apt-get install {package}")
    return path
