"""Links the library for training into instrumented programs, and keeps links to be repeated."""

import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from .. import cache, files
from .task import Task

RECORD = "link.json"

_RUNTIME = Path(__file__).resolve().parents[1] / "templates" / "training.c"
_WRAPPED = ("_exit", "_Exit", "quick_exit", "sigaction", "__sysv_signal", "setuid", "seteuid",
            "setreuid", "setresuid", "chroot", "execl", "execlp", "execle", "execv", "execvp",
            "execve", "__gcov_dump", "__gcov_reset", "__gcov_exit")
# A program may have things of its own by these names.
_WRAPPED_UNLESS_DEFINED = ("signal", "daemon")
_START_FILE = re.compile(r"(.*/)?\w?r?crt\w*\.o")
_VARIABLES = ("COLLECT_GCC", "COLLECT_GCC_OPTIONS", "COLLECT_LTO_WRAPPER", "COMPILER_PATH",
              "LIBRARY_PATH", "GCC_EXEC_PREFIX", "LD_RUN_PATH", "LD_LIBRARY_PATH")


@dataclass(frozen=True)
class Record:
    folder: str
    command: list[str]  # It names copies of the objects, as some are temporary.
    variables: dict[str, str]
    digest: str  # Of what it made.
    seconds: float


def is_own_object(word: str) -> bool:
    return word.endswith((".o", ".obj", ".os")) and not _START_FILE.fullmatch(word)


def _expanded(command: list[str]) -> list[str]:
    """With the words of its response files."""
    return [each for word in command for each in (
        shlex.split(os.fsdecode(Path(word[1:]).read_bytes()))
        if word.startswith("@") and os.path.isfile(word[1:]) else [word])]


def _runtime(profile: str, scratch: Path) -> Path:
    """The library's object, for this compiler, ABI and profile."""
    options = shlex.split(os.environ.get("COLLECT_GCC_OPTIONS", ""))
    literal = "".join(f"\\{byte:03o}" for byte in os.fsencode(profile))
    driver = os.environ["COLLECT_GCC"]
    command = [driver, "-O1", "-fPIC", "-w", f'-DPROFILE="{literal}"',
               *(word for word in options if word.startswith(("-m", "--sysroot="))),
               "-c", "-x", "c", str(_RUNTIME)]

    def build(folder: Path) -> None:
        # The flags of an injection must not reach this compile.
        env = {name: value for name, value in os.environ.items() if name != "LIBRARY_PATH"}
        subprocess.run([*command, "-o", folder / "training.o"], env=env, check=True,
                       capture_output=True)

    key = cache.digest(command, shutil.which(driver), os.environ.get("COLLECT_LTO_WRAPPER"),
                       cache.file_digest(_RUNTIME))
    try:
        return cache.entry("runtimes", key, build) / "training.o"
    except OSError:
        build(scratch)
        return scratch / "training.o"


def _defined(words: list[str]) -> set[str]:
    inputs = [word for word in words if is_own_object(word) or word.endswith(".a")]
    if not inputs or not shutil.which("nm"):
        return set()
    said = subprocess.run(["nm", "-gP", "--defined-only", *inputs], capture_output=True).stdout
    return {line.partition(" ")[0] for line in os.fsdecode(said).splitlines()}


def _with_runtime(command: list[str], profile: str, scratch: Path) -> list[str]:
    words = _expanded(command)
    if "-lgcov" not in command or "-lc" not in words or "-r" in words:
        return command
    try:
        runtime = _runtime(profile, scratch)
    except subprocess.CalledProcessError:
        print("preplus: note: its library for training does not compile for this target, so only "
              "processes that end by exit() will keep their counts", file=sys.stderr)
        return command
    own = _defined(words)
    flags = [*(f"--wrap={name}" for name in _WRAPPED),
             *(f"--defsym=__real_{name}={name}" if name in own else f"--wrap={name}"
               for name in _WRAPPED_UNLESS_DEFINED)]
    at = len(command) - 1 - command[::-1].index("-lgcov")
    return [*command[:at], *flags, str(runtime), *command[at:]]


def _record(command: list[str], seconds: float, links: str) -> None:
    words = _expanded(command)
    output = Path(words[words.index("-o") + 1] if "-o" in words[:-1] else "a.out")
    if not output.is_file() or output.name.startswith(("conftest", "cmTC_")) or "-r" in words:
        return
    folder = Path(tempfile.mkdtemp(dir=links))
    for index, word in enumerate(words):
        if is_own_object(word) and os.path.isfile(word) and words[index - 1] != "-o":
            words[index] = str(folder / f"{index}.o")
            shutil.copyfile(word, words[index])
    files.write_json(folder / RECORD, Record(
        os.getcwd(), words, {name: os.environ[name] for name in _VARIABLES if name in os.environ},
        cache.file_digest(output), seconds))


def run(task: Task, command: list[str]) -> int:
    with tempfile.TemporaryDirectory(prefix="preplus-") as scratch:
        if task.generate:
            command = _with_runtime(command, task.generate, Path(scratch))
        start = time.monotonic()
        status = subprocess.run(command, close_fds=False).returncode
    if task.links and status == 0:
        _record(command, time.monotonic() - start, task.links)
    return status
