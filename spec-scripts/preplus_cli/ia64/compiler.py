"""Builds the cross compiler from gcc-12-source, once, in steps that survive an interrupt."""

import os
import shutil
import signal
import subprocess
from collections.abc import Callable
from pathlib import Path

from .. import cache, gcc_source, process
from ..errors import StepFailed, UserError, require_tool

TRIPLET = "ia64-linux-gnu"
_LEFT_PACKED = ("gcc/testsuite", "gcc/ada", "gcc/po", "libgo", "libphobos", "libstdc++-v3")
# Debian has no C library for the target, and its tarball lacks the manuals.
_CONFIGURE = (
    f"--target={TRIPLET}", "--enable-languages=c", "--enable-plugin", "--without-headers",
    "--disable-nls", "--disable-lto", "--disable-analyzer", "--disable-gcov",
    "--disable-fixincludes", "--without-isl", "--with-system-zlib", "--enable-checking=release",
    "CFLAGS=-O1", "CXXFLAGS=-O1", "MAKEINFO=missing")
_LOG_LINES_SHOWN = 20


def binutil(name: str) -> str:
    return require_tool(f"{TRIPLET}-{name}", f"binutils-{TRIPLET}")


class _Build:
    """The compiler's folder in the cache. `work` has the sources and objects until the end."""

    def __init__(self) -> None:
        self.tarball, key = gcc_source.tarball()
        self.folder = cache.root() / "ia64-gcc" / cache.digest(key, _CONFIGURE)
        self.work = self.folder / "work"
        self.log = self.folder / "build.log"
        self.driver = self.folder / "bin" / f"{TRIPLET}-gcc"
        self.complete = self.folder / ".complete"

    def run(self, command: process.Command, cwd: Path) -> None:
        # A calling make's variables, such as BUILD, must not reach GCC's makefiles.
        env = {name: value for name, value in os.environ.items()
               if name in ("PATH", "HOME", "TMPDIR")}
        with self.log.open("a") as log, subprocess.Popen(
                command, cwd=cwd, env=env, stdin=subprocess.DEVNULL, stdout=log, stderr=log,
                start_new_session=True) as child:
            try:
                child.wait()
            except KeyboardInterrupt:
                # Unlike a kill, this lets make delete what is half written.
                os.killpg(child.pid, signal.SIGTERM)
                child.wait()
                raise
        if child.returncode != 0:
            lines = self.log.read_text(errors="replace").splitlines()[-_LOG_LINES_SHOWN:]
            raise StepFailed("\n  ".join([f"{command[0]} failed; {self.log} ends:", *lines]))

    def unpack(self) -> None:
        require_tool("xz", "xz-utils")
        (self.work / "src").mkdir(exist_ok=True)
        self.run(["tar", "-xf", self.tarball, "-C", "src", "--strip-components=1",
                  *(f"--exclude=*/{part}/*" for part in _LEFT_PACKED)], self.work)

    def configure(self) -> None:
        shutil.rmtree(self.work / "obj", ignore_errors=True)
        (self.work / "obj").mkdir()
        self.run(["../src/configure", f"--prefix={self.folder}", f"--with-as={binutil('as')}",
                  f"--with-ld={binutil('ld')}", *_CONFIGURE], self.work / "obj")

    def compile(self, jobs: int) -> None:
        # An assembler that was killed outright leaves one of these, which make trusts.
        for path in (self.work / "obj").rglob("*.o"):
            if path.stat().st_size == 0:
                path.unlink()
        # The default target would want the fixincludes that were configured out.
        self.run(["make", f"-j{jobs}", "all-gcc", "TARGET-gcc=cc1 xgcc"], self.work / "obj")

    def install(self) -> None:
        """GCC's own `install` would want the manuals."""
        objects = self.work / "obj" / "gcc"
        self.run(["make", "install-driver", "install-plugin", f"prefix={self.folder}"], objects)
        version = process.output_of([self.driver, "-dumpversion"]).strip()
        shutil.copy(objects / "cc1", self.folder / "libexec" / "gcc" / TRIPLET / version)


def installed() -> Path:
    """The path of the compiler, which must have been built."""
    state = _Build()
    if not state.complete.exists():
        raise UserError("the compiler for ia64 has not been built: run make ia64")
    return state.driver


def build(jobs: int, say: Callable[[str], object]) -> Path:
    """Take the steps that are still to do, and return the path of the compiler."""
    state = _Build()
    if " " in str(state.folder):
        raise UserError(f"GCC cannot be built in a folder with a space in its path, such as "
                        f"{state.folder}: set XDG_CACHE_HOME")
    steps: dict[str, Callable[[], None]] = {
        "unpacking": state.unpack, "configuring": state.configure,
        "compiling": lambda: state.compile(jobs), "installing": state.install}
    with cache.locked(state.folder):
        if not state.complete.exists():
            require_tool("make", "make")
            say(f"Building GCC for {TRIPLET}; the log is {state.log}")
            state.work.mkdir(parents=True, exist_ok=True)
            for name, step in steps.items():
                done = state.work / f"{name}.done"
                if not done.exists():
                    say(f"  {name}")
                    step()
                    done.touch()
            state.complete.touch()
        shutil.rmtree(state.work, ignore_errors=True)
    return state.driver
