"""preplus pgo."""

import json
import os
import re

import pytest

from preplus_cli import plugin_stats
from preplus_cli.pgo import shell
from preplus_cli.pgo.outputs import Outputs
from projects import changes, lay_out, sh

# The files, the command that configures, that which builds, and the program.
SYSTEMS = {
    "make": (["Makefile"], "true", "make -j2", "./prog"),
    "cmake": (["CMakeLists.txt"], "true", "cmake -B ../b && cmake --build ../b", "../b/prog"),
    "meson": (["meson.build"], "meson setup --buildtype=release b && ninja -C b",
              "ninja -C b", "b/prog"),
    "autotools": (["configure.ac", "Makefile.am"], "autoreconf -i", "./configure -C && make",
                  "./prog"),
}


@pytest.fixture
def pgo(preplus, real_plugin):
    def call(*words, build="make", train="./prog"):
        return preplus("pgo", "--build", build, "--train", train, "--plugin", real_plugin,
                       "--runs", 2, "--no-instructions", *words)
    return call


def files_of(folder):
    return {path: (path.read_bytes(), path.stat().st_mtime_ns)
            for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize("system", SYSTEMS)
def test_each_build_system_ends_with_a_faster_program(pgo, tmp_path, monkeypatch, system):
    names, configure, build, program = SYSTEMS[system]
    # Automake refuses an awkward name.
    folder = lay_out(tmp_path / ("project" if system == "autotools" else "it's 100% mine"), *names)
    monkeypatch.chdir(folder)
    monkeypatch.delenv("MAKEFLAGS", raising=False)
    sources = files_of(folder)
    sh(configure)
    call = pgo("--bench", f"{program} 3000000", "--instructions", build=build, train=program)
    assert call.status == 0, call.err
    assert "[10/10]" in call.err and "preplus:" not in call.err.replace("with preplus:", "")
    gain = json.loads((folder / "preplus-pgo/gain.json").read_text())
    assert gain["preplus"]["instructions"] < 0.9 * gain["stock"]["instructions"]
    assert [gain[name]["layouts"] for name in ("plain", "stock", "preplus")] == [[0, 1]] * 3
    assert len(gain["stock"]["cpu_seconds"]) == 2 and "took turns" in gain["method"]
    assert gain["preplus"]["functions"]["mix"] < 0.9 * gain["stock"]["functions"]["mix"]
    assert f"{gain['preplus']['instructions']:,}" in call.out
    assert changes(folder / "preplus-pgo/stats")
    assert "often[step" in (folder / "preplus-pgo/report.html").read_text()
    assert sources.items() <= files_of(folder).items()


def test_the_link_of_an_lto_build_gets_the_plugin(pgo, project):
    assert pgo("algo=mcpre", build="gcc -flto=2 main.c mix.c -o prog").status == 0
    assert changes(project / "preplus-pgo/stats")


def test_files_of_the_user_stay_and_the_plugins_build_is_left(pgo, project, preplus, real_plugin):
    sh("make; cp mix.o vendor.o; cp prog tool; echo mine > mix.gcda; "
       "mkdir preplus-pgo; echo mine > preplus-pgo/report.html")
    own = {path: value for path, value in files_of(project).items()
           if path.name not in ("main.o", "mix.o", "prog")}
    assert pgo("algo=mcpre").status == 0
    assert own.items() <= files_of(project).items()
    assert "up to date" in sh("make")
    again = preplus("flags", "use", "algo=mcpre", "--profile-dir", "preplus-pgo.2/profile",
                    "--plugin", real_plugin).out.strip()
    sh(f"cp prog left; gcc -O2 {again} -c main.c mix.c; gcc main.o mix.o -o prog; cmp prog left")


@pytest.mark.parametrize("commands, cause", [
    ({"build": "echo the cause; false"}, "the cause\n"), ({"build": "true"}, "linked nothing"),
    ({"train": "nm prog | grep -q gcov || ./prog"}, "wrote no profile"),
    ({"train": "exit 3"}, "exited with status 3")])
def test_after_a_failure_the_next_build_is_not_instrumented(pgo, project, commands, cause):
    sh("make")
    call = pgo(**commands)
    assert call.status == 2 and cause in call.err
    assert "gcov" not in sh("make -s; nm prog")


def test_a_bad_argument_is_refused_before_any_build(pgo, project):
    call = pgo("effort=many")
    assert call.status == 2 and "'many' for 'effort'" in call.err
    assert not (project / "prog").exists()


def test_it_says_if_the_plugin_had_no_work(pgo, project):
    call = pgo("--bench", "./prog; date +%N", build="gcc -O0 main.c mix.c -o prog")
    assert call.status == 0 and "nothing to work on" in call.err
    assert "different output" not in call.err


def test_builds_that_steadily_print_different_lines_fail(pgo, project):
    call = pgo("--bench", "./prog; date +%N; cksum < prog")
    assert call.status == 1 and "different output: line 3" in call.err
    assert "CPU seconds" not in call.out
    assert "This run failed" in (project / "preplus-pgo/report.html").read_text()


def test_output_can_be_ignored_in_part():
    outputs = Outputs([re.compile(rb"took \d+ s")])
    for name, text in (("a", b"took 1 s\n7"), ("b", b"took 2 s\n7"), ("c", b"took 1 s\n7\n8")):
        outputs.add(name, text)
    assert outputs.difference("a", "b") is None and "line 3" in outputs.difference("a", "c")


def test_a_result_is_compared_beside_a_time_that_varies():
    outputs = Outputs([])
    for run in range(2):
        for index, (name, result, status) in enumerate((("a", 7, 0), ("b", 7, 0), ("c", 8, 0),
                                                        ("hung", 7, 124))):
            outputs.add(name, b"sum %d in %d.%d s" % (result, index, run), status)
    assert outputs.difference("a", "b") is None
    assert "'sum 7 in * s' under a, and 'sum 8 in * s' under c" in outputs.difference("a", "c")
    assert "status is 0 under a, and 124 under hung" in outputs.difference("a", "hung")


def test_an_installed_copy_gets_no_result(pgo, project, tmp_path):
    sh(f"make; cp prog {tmp_path}")
    call = pgo("--bench", tmp_path / "prog", train="echo > trained; ./prog")
    assert call.status == 2 and f"nothing that was just built, but {tmp_path}/prog" in call.err
    assert not (project / "trained").exists()


def test_an_installed_library_gets_no_result(pgo, project, tmp_path):
    build = "gcc -O2 -shared -fPIC mix.c -o libmix.so && gcc -O2 main.c -L. -lmix -o prog"
    sh(f"{build}; cp libmix.so {tmp_path}")
    call = pgo(build=build, train=f"LD_LIBRARY_PATH={tmp_path} ./prog")
    assert call.status == 2 and f"LD_LIBRARY_PATH={project}" in call.err
    call = pgo(build=build)
    assert call.status == 2 and "name its folder in LD_LIBRARY_PATH" in call.err


@pytest.mark.long
@pytest.mark.parametrize("build, bench", [
    ("make && install prog ../prog", "../prog"),
    ("gcc -O2 -static main.c mix.c -o prog", "./prog")])
def test_a_static_program_or_one_that_the_build_installs_is_timed(pgo, project, build, bench):
    call = pgo("--bench", f"{bench} 1000000", "--instructions", build=build)
    assert call.status == 0, call.err
    gain = json.loads((project / "preplus-pgo/gain.json").read_text())
    assert gain["preplus"]["instructions"] < 0.9 * gain["stock"]["instructions"]
    assert gain["stock"]["layouts"] == [0, 1]


@pytest.mark.parametrize("option, command, cause, builds", [
    ("--bench", "./porg", "--bench: there is no program ./porg", True),
    ("--test", "./prog && mkae check", "--test: there is no command 'mkae'", False),
    ("--bench", "./prog 'open", "--bench: sh: ", False),
    ("--flags", "-fno-such-flag", "--flags: gcc refuses", False)])
def test_a_mistyped_command_is_found_before_the_training(pgo, project, option, command, cause,
                                                         builds):
    call = pgo(option, command, train="echo > trained; ./prog")
    assert call.status == 2 and cause in call.err
    assert not (project / "trained").exists() and (project / "prog").exists() == builds


@pytest.mark.parametrize("command", [
    "X=1 ./prog | sort > out 2>&1", "cd tests && ./run", "test -f x || frobnicate", "echo ';' a",
    "for i in 1 2; do ./prog; done", "PATH=.:$PATH prog", "if true; then :; fi", "true && $X"])
def test_a_sound_command_is_not_refused(project, command):
    sh("cp /bin/true prog")
    assert shell.require_runnable("--bench", command, built=True) is None


def test_a_command_that_the_build_puts_on_the_path_is_not_refused(pgo, project, monkeypatch):
    assert shell.may_add_commands("make install") and not shell.may_add_commands("make")
    monkeypatch.setenv("PATH", f"{project}:{os.environ['PATH']}")
    call = pgo("--bench", "porg", train="prog")
    assert call.status == 2 and "--bench: there is no command 'porg'" in call.err


def test_a_run_resumes_until_the_source_changes(pgo, project):
    def run(bench):
        return pgo("--bench", bench, train="echo >> trained; ./prog")

    call = run("./prog; false")
    assert call.status == 2 and "--resume" in call.err
    sh("echo >> mix.c")
    assert run("./prog; false").status == 2
    call = run("./prog > out")
    assert call.status == 0 and (project / "trained").read_text() == "\n\n"
    assert re.findall(r"\[(\d+/\d+)\]", call.err) == [f"{step}/9" for step in range(1, 10)]
    assert "in a layout of its own" in call.out and call.err.count("kept from the last run") == 3
    assert "one after another, as the benchmark writes files" in call.out
    assert changes(project / "preplus-pgo/stats") and not list(project.glob(".preplus*"))


def test_a_run_in_a_build_folder_sees_a_change_of_the_source(pgo, project, monkeypatch):
    def resumes():
        call = pgo(build="gcc -O2 -I../../include ../main.c ../mix.c -o prog", train="./porg")
        assert "there is no program" in call.err
        return "kept from the last run" in call.err

    sh("mkdir build ../include")
    monkeypatch.chdir(project / "build")
    assert not resumes() and resumes()
    for name in ("../mix.c", "../../include/a.h"):
        sh(f"echo >> {name}")
        assert not resumes()


def test_tests_that_only_the_plugin_fails_are_bisected(pgo, project):
    # The test fails whenever the code of `mix` is not stock's.
    test = "objdump -d mix.o > code; { test -e stock || cp code stock; } && cmp code stock"
    call = pgo("--test", test)
    assert call.status == 1 and "They pass with stock GCC" in call.err
    found = re.search(r"Function: +mix\nPass: +(.*)", call.out)
    assert found, call.err
    assert call.out.endswith(f"-fplugin-arg-preplus-disable={found[1]}\n")


@pytest.mark.long
def test_tests_that_stock_fails_too_are_not_bisected(pgo, project):
    call = pgo("--test", "false")
    assert call.status == 1 and "fail too" in call.err and "Function" not in call.out


def test_a_project_with_no_gcse_gets_the_other_passes(pgo, project):
    assert pgo("--flags", "-fno-gcse", "--runs", 0).status == 0
    passes = {row["pass"] for row in plugin_stats.read_folder(project / "preplus-pgo/stats")}
    assert "post-ra" in passes and "rtl-pre" not in passes
