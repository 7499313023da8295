"""What the wrapper is asked to do, and how that is spelled in GCC's option."""

import os
import sys
from collections.abc import Iterable
from typing import NamedTuple
from urllib.parse import quote_from_bytes, unquote_to_bytes

from ..errors import UserError

SOURCE_FOLDERS = "source-folders"  # A file in `links`, with a null byte after each name.


class Task(NamedTuple):
    """Any may be empty."""

    generate: str = ""  # The profile to describe units in.
    use: str = ""  # The profile to take counts from.
    root: str = ""  # What debug information calls ".".
    fits: str = ""  # Gets what each unit took from the profile.
    links: str = ""  # Gets the command and the objects of each link.
    bisect: str = ""  # The state of a bisection.
    arguments: str = ""  # For the compilers, with null bytes between. Specs cannot hold all text.

    def flags(self) -> list[str]:
        """GCC splits the option's value at commas."""
        program = [sys.executable, "-IS", os.path.join(os.path.dirname(__file__), "start.py")]
        if odd := next((word for word in program if "," in word), None):
            raise UserError(f"GCC cannot run {odd}, for the comma in it: install it elsewhere")
        settings = [f"{key}={quote_from_bytes(os.fsencode(value))}"
                    for key, value in self._asdict().items() if value]
        return ["-wrapper", ",".join([*program, *settings, "--"])]


def parse(words: Iterable[str]) -> Task:
    return Task(**{key: os.fsdecode(unquote_to_bytes(value))
                   for key, _, value in (word.partition("=") for word in words)})
