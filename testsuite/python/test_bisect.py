"""preplus bisect, on a project with a fault planted in its assembler."""

import shlex
import shutil
import subprocess
from pathlib import Path

import pytest

DATA = Path(__file__).parent / "data"
MAKEFILE = """\
program: main.o one.o two.o
\t$(CC) $(CFLAGS) $^ -o $@
"""
MAIN = "int one_main(void), two_main(void); int main(void) { return one_main() + two_main(); }\n"
# Miscompiles the function $VICTIM once its statistics show that $AFTER transformations were made.
ASSEMBLER = """\
#!/bin/sh
for source; do :; done
made=$(cat stats/*.json | grep -o "\\"name\\": \\"$VICTIM\\"[^}]*" |
       sed -n 's/.*"transformations": \\([0-9]*\\).*/\\1/p')
if [ "${made:-0}" -ge "$AFTER" ]; then
  sed -i "s/^$VICTIM:/& $FAULT/" "$source"
fi
exec "$(env -u COMPILER_PATH -u GCC_EXEC_PREFIX gcc -print-prog-name=as)" "$@"
"""


@pytest.fixture
def project(real_plugin, tmp_path, monkeypatch):
    """Enter the project; return its build command, given more flags."""
    folder = tmp_path / "it's <a> \"$folder\""
    (folder / "faulty").mkdir(parents=True)
    monkeypatch.chdir(folder)
    shutil.copy(DATA / "speculate.c", "speculate.h")
    for name in ("one", "two"):
        Path(f"{name}.c").write_text(f'#define NAME(f) {name}_##f\n#include "speculate.h"\n')
    Path("main.c").write_text(MAIN)
    Path("Makefile").write_text(MAKEFILE)
    Path("faulty/as").write_text(ASSEMBLER)
    Path("faulty/as").chmod(0o755)
    for name, value in (("VICTIM", "two_second"), ("AFTER", "1"), ("FAULT", ".skip 64, 255")):
        monkeypatch.setenv(name, value)
    monkeypatch.delenv("MAKEFLAGS", raising=False)
    subprocess.run("make -s CFLAGS='-O2 -fprofile-generate' && ./program", shell=True, check=True)

    def build(flags=""):
        flags = (f"-O2 -fprofile-use -Bfaulty/ -fplugin={shlex.quote(str(real_plugin))} "
                 f"-fplugin-arg-preplus-algo=mcpre -fplugin-arg-preplus-stats=stats {flags}")
        return "rm -rf stats; " + shlex.join(
            ["make", "-B", f"CC={shutil.which('gcc')}", f"CFLAGS={flags}"])
    return build


def findings(call):
    assert call.status == 0, call.err
    return {name: value.strip() for name, _, value in
            (line.partition(":") for line in call.out.splitlines())}


def test_finds_the_file_the_function_and_the_transformation(preplus, project, monkeypatch):
    monkeypatch.setenv("AFTER", "2")
    call = preplus("bisect", "--build", project("-fopt-info-all=mine.txt"), "--test", "./program")
    found = findings(call)
    assert (found["File"], found["Function"]) == ("two.c", "two_second")
    assert found["Compiled in"] == str(Path.cwd())
    assert found["Remark"].startswith("speculate.h:") and "moved" in found["Remark"]
    number = int(found["Transformation"].partition(",")[0])
    statuses = [subprocess.run(project(f"-fplugin-arg-preplus-limit={limit}") + " && ./program",
                               shell=True, capture_output=True).returncode
                for limit in (number - 1, number)]
    assert statuses[0] == 0 and statuses[1] != 0
    argument = call.out.split()[-1]
    assert (found["Pass"], argument) == ("rtl-pre", "-fplugin-arg-preplus-disable=rtl-pre")
    subprocess.run(project(argument) + " && ./program", shell=True, check=True)


def test_finds_a_hang_in_a_link_time_partition(preplus, project, monkeypatch):
    monkeypatch.setenv("FAULT", ".Lhang: jmp .Lhang" if "x86" in subprocess.getoutput("uname -m")
                       else ".Lhang: b .Lhang")
    found = findings(preplus("bisect", "--build", project("-flto -flto-partition=1to1"),
                             "--test", "./program", "--timeout", 0.5))
    assert found["Function"] == "two_second" and ".ltrans" in found["File"]
    assert found["Failure"] == "the test was stopped at the limit of 0.5 s"


def test_finds_what_breaks_the_build(preplus, project, monkeypatch):
    monkeypatch.setenv("FAULT", ".err")
    monkeypatch.setenv("VICTIM", "one_first")
    found = findings(preplus("bisect", "--build", project(), "--test", "false"))
    assert (found["File"], found["Function"]) == ("one.c", "one_first")
    assert found["Failure"].startswith("the build exited")


@pytest.mark.parametrize("build, test, status, message", [
    ("{gcc}", "true", 1, "nothing to find"),
    ("{gcc}", "exit 3", 1, "With limit=0 in every unit, the test exited with status 3"),
    ("{gcc}", "test -e seen || { touch seen; false; }", 1, "different results"),
    ("test -e speculate.s || {gcc}", "false", 2, "speculate.c was not compiled again"),
    ("gcc -S speculate.c", "false", 2, "compiled nothing with the plugin"),
    ("exit 4", "false", 2, "the build exited with status 4"),
])
def test_says_why_there_is_no_answer(preplus, real_plugin, tmp_path, monkeypatch, build, test,
                                     status, message):
    monkeypatch.chdir(tmp_path)
    shutil.copy(DATA / "speculate.c", tmp_path)
    gcc = shlex.join(["gcc", "-O2", "-S", "speculate.c", f"-fplugin={real_plugin}",
                      "-fplugin-arg-preplus-algo=mcpre", "-fplugin-arg-preplus-stress=1",
                      "-fno-tree-pre"])
    call = preplus("bisect", "--build", build.format(gcc=gcc), "--test", test)
    assert call.status == status and message in call.err


def test_the_flags_are_injected_into_a_build_that_lacks_them(preplus, project, real_plugin):
    call = preplus("bisect", "--build", "rm -rf stats; make CC=gcc CFLAGS=-Bfaulty/", "--train",
                   "./program", "--test", "./program", "algo=mcpre", "stats=stats", "--plugin",
                   real_plugin)
    assert findings(call)["Function"] == "two_second" and "all is well" in call.out
