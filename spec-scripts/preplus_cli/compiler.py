"""What the user's compiler says of itself."""

import functools
import os
import re
import shutil
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from . import process
from .errors import UserError


@dataclass(frozen=True)
class Compiler:
    driver: str  # As the user named it.
    machine: str
    version: str  # As in the names of its folders.
    full_version: str

    @property
    def major(self) -> int:
        return int(self.full_version.partition(".")[0])

    def own_file(self, name: str) -> Path | None:
        path = Path(process.output_of([self.driver, f"-print-file-name={name}"]).rstrip("\n"))
        return path if path.is_absolute() else None

    def compile(self, flags: Sequence[str], source: str = "", language: str = "c"
                ) -> process.Outcome:
        """Compile `source` to assembly. Relative paths in `flags` keep their meaning."""
        with tempfile.TemporaryDirectory(prefix="preplus-") as scratch:
            path = Path(scratch, "probe")
            path.write_text(source)
            return process.run([self.driver, *flags, "-S", "-x", language, path, "-o", f"{path}.s"],
                               env={**os.environ, "LC_ALL": "C", "CCACHE_DISABLE": "1"}, limit=120)


def default_driver() -> str:
    return os.environ.get("TARGET_CC") or "gcc"


@functools.cache
def system_headers(driver: str) -> tuple[str, ...]:
    """Flags that let a compiler with a system root of its own find the system's libraries."""
    if not process.output_of([driver, "-print-sysroot"]).strip():
        return ()
    return ("-idirafter", "/usr/include", "-idirafter",
            f"/usr/include/{os.uname().machine}-linux-gnu")


@functools.cache
def find(driver: str) -> Compiler:
    if not shutil.which(driver):
        raise UserError(f"the compiler {driver} is not installed: apt-get install gcc, or name "
                        "one with --cc")
    said = process.run([driver, "-v"], env={**os.environ, "LC_ALL": "C"}, limit=120).stderr
    version = re.search(r"^gcc version (\S+)", said, re.MULTILINE)
    if not version:
        raise UserError(f"the compiler {driver} is not GCC: name one that is, as in --cc gcc")
    return Compiler(driver, process.output_of([driver, "-dumpmachine"]).strip(),
                    process.output_of([driver, "-dumpversion"]).strip(), version[1])
