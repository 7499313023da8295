"""What the command line of cc1, cc1plus or f951 says of its unit."""

import os
import re
import subprocess
import tempfile
from pathlib import Path

from .. import cache
from ..profiles import gcov
from ..profiles.store import Signature, Unit

_TAKE_A_WORD = {"-o", "-MD", "-MMD", "-MF", "-MT", "-MQ", "-include", "-imacros", "-dumpbase",
                "-dumpdir", "-dumpbase-ext", "-aux-info", "-D", "-U", "--output-pch"}
_NO_CODE = ("-fsyntax-only", "--output-pch", "--help", "--version", "--target-help")
# The programs with which build systems try the compiler.
_TRIAL = re.compile(r"(^|/)(conftest\.|CMake\w+Compiler(Id|ABI)\.|CMakeScratch/|CMakeTmp/"
                    r"|meson-private/)")
_SILENT_IN_SURVEY = re.compile(r"-fplugin=(.*/)?preplus(\.so)?$|-fplugin-arg-preplus-|-fopt-info"
                               r"|-fdump-|-flto|-ffat-lto|-fprofile-note=|-fcompare-debug")
_LONGEST_NAME = 250


def current_folder() -> str:
    """As GCC takes it: $PWD, with its symbolic links, if that is right."""
    named = os.environ.get("PWD", "")
    is_right = os.path.isabs(named) and os.path.exists(named) and os.path.samefile(named, ".")
    return named if is_right else os.getcwd()


class Invocation:
    def __init__(self, command: list[str]) -> None:
        self.command = command
        self._pairs = list(zip(command, command[1:]))
        self._folder = current_folder()
        inputs = [word for before, word in self._pairs if before not in _TAKE_A_WORD
                  and not word.startswith(("-", "@")) and os.path.isfile(word)]
        self.source = os.path.normpath(os.path.join(self._folder, inputs[0])) if inputs else ""
        self._input = inputs[0] if inputs else ""

    def _value(self, option: str) -> str:
        return next((word for before, word in reversed(self._pairs) if before == option), "")

    @property
    def is_unit(self) -> bool:
        """Whether it makes code for the project, from a file that can be read twice."""
        return (bool(self.source) and not _TRIAL.search(self.source)
                and not any(word == "-E" or word.startswith(_NO_CODE) for word in self.command))

    @property
    def source_folders(self) -> list[str]:
        """That of the source, and those that -I names."""
        return [os.path.dirname(self.source), *(os.path.join(self._folder, word)
                                                for before, word in self._pairs if before == "-I")]

    @property
    def _output(self) -> str:
        """What GCC names the unit's other files after."""
        base = self._value("-dumpbase") or os.path.basename(self._input)
        folder = "" if "/" in base else self._value("-dumpdir")
        return folder + base.removesuffix(self._value("-dumpbase-ext"))

    def counts_in(self, folder: str, option: str) -> tuple[str, list[str]]:
        """The name of the counts within `folder`, and the flags that send GCC there."""
        if os.path.isabs(self._output):
            name = os.path.normpath(self._output).lstrip("/")
            # Each `..' must find a folder to climb out of.
            os.makedirs(f"{folder}/{os.path.dirname(self._output)}", exist_ok=True)
            return f"{name}.gcda", [f"{option}={folder}"]
        path = f"{self._folder}/{self._output}"
        name = "#".join("^" if part == ".." else part for part in path.split("/"))
        if len(os.fsencode(name)) <= _LONGEST_NAME:
            return f"{name}.gcda", [f"{option}={folder}"]
        parent, _, base = path.rpartition("/")
        own = cache.digest(parent)
        return f"{own}/{base}.gcda", [f"{option}={folder}/{own}", f"-fprofile-prefix-path={parent}"]

    def survey(self, option: str, counts: str) -> Unit | None:
        """Compile as far as GCC's pass "profile", whose notes name the functions. None if the
        source has an error. The real compile cannot write them, as that changes its code."""
        words = [word for word in self.command if not _SILENT_IN_SURVEY.match(word)]
        with tempfile.TemporaryDirectory(prefix="preplus-") as scratch:
            notes = Path(scratch, "notes.gcno")
            if "-o" in words:
                del words[words.index("-o"):words.index("-o") + 2]
            words += [f"{option}={scratch}", "-ftest-coverage", f"-fprofile-note={notes}", "-w",
                      "-o", f"{scratch}/out.s"]
            # With -flto, GCC stops soon after that pass. Some are built without it.
            if all(subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True).returncode
                   for command in ([*words, "-flto"], words)):
                return None
            names = gcov.read_names(notes) if notes.exists() else {}
        macros = [pair for pair in self._pairs if pair[0] in ("-D", "-U")]
        return Unit(self.source, os.path.normpath(os.path.join(self._folder, self._output)), counts,
                    cache.file_digest(Path(self._input)), cache.digest(macros),
                    {symbol: Signature(*numbers) for symbol, numbers in names.items()})
