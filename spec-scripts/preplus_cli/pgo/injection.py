"""Adds flags to every call of GCC, whatever the build system makes of CC and CFLAGS.

GCC's driver reads a file named `specs` from LIBRARY_PATH, first in a folder named for its own
target and version. The flags in that file's `self_spec` count as typed on the command line.
"""

import os
import re
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from .. import build_flags, cache, gcc_view, process
from ..compiler import Compiler
from ..errors import UserError
from ..wrapper.task import Task

# A build that names no level would get -O0, at which a profile is of no use.
_DEFAULT_LEVEL = "%{!O*:-O2}"
_LOG_LINK = '#!/bin/sh\nprintf "%s\\0%s\\0" "$PWD" "${1:-a.out}" >>"${0%/*}/links"\n'


@dataclass(frozen=True)
class Link:
    folder: Path  # Where the command ran.
    output: Path


def _escaped(word: str) -> str:
    if re.search("[#\n]", word):
        raise UserError(f"GCC's specs cannot hold the # or line break in {word!r}: rename the file")
    return re.sub(r"([\s%\\|])", r"\\\1", word)


def _self_spec(flags: Sequence[str]) -> str:
    """A project's own choice of how to count stands."""
    return " ".join(f"%{{!fprofile-update=*:{flag}}}" if flag == build_flags.ATOMIC
                    else _escaped(flag) for flag in flags)


def specs_flag(task: Task) -> str:
    """One flag that calls the wrapper. GCC's own option is two words, which libtool and CMake
    would tear apart."""
    text = os.fsencode(f"*self_spec:\n+ {_self_spec(task.flags())}\n\n")
    try:
        folder = cache.entry("specs", cache.digest(text.hex()),
                             lambda empty: (empty / "specs").write_bytes(text))
    except OSError:
        folder = Path(tempfile.mkdtemp(prefix="preplus-"))
        (folder / "specs").write_bytes(text)
    return f"-specs={folder / 'specs'}"


class Injection:
    def __init__(self, gcc: Compiler, flags: Sequence[str], folder: Path) -> None:
        """`folder` is a new one, for this set of flags alone."""
        self._folder = folder
        specs = folder / gcc.machine / gcc.version / "specs"
        specs.parent.mkdir(parents=True)
        logger = folder / "log-link"
        logger.write_text(_LOG_LINK)
        logger.chmod(0o755)
        own = gcc.own_file("specs")
        specs.write_bytes(os.fsencode(
            (own.read_text() + "\n\n" if own else process.output_of([gcc.driver, "-dumpspecs"]))
            + f"*self_spec:\n+ {_DEFAULT_LEVEL} {_self_spec(flags)}\n\n"
            + f"*post_link:\n+ {_escaped(str(logger))} %{{o*:%*}}\n\n"))
        search = filter(None, (str(folder), os.environ.get("LIBRARY_PATH")))
        # Neither ccache nor distcc could see the flags.
        self.env = {**os.environ, "LIBRARY_PATH": ":".join(search), "CCACHE_DISABLE": "1",
                    "DISTCC_HOSTS": "localhost"}
        if own:
            self.env |= gcc_view.hiding([own], folder / "view")
        found = process.run([gcc.driver, "-print-file-name=specs"], env=self.env, limit=120).stdout
        if Path(os.fsdecode(found).rstrip("\n")) != specs:
            raise UserError(f"{gcc.driver} takes no flags from the environment, as it is a cross "
                            "compiler or has a specs file in an odd place: use 'preplus flags'")

    def links(self) -> list[Link]:
        """Those that have run with these flags."""
        log = self._folder / "links"
        words = os.fsdecode(log.read_bytes()).split("\0") if log.exists() else []
        return [Link(Path(folder), Path(folder, output).resolve())
                for folder, output in zip(words[::2], words[1::2])]
