"""preplus pgo."""

import json

import pytest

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
    assert "[8/8]" in call.err and "preplus:" not in call.err.replace("with preplus:", "")
    gain = json.loads((folder / "preplus-pgo/gain.json").read_text())
    assert gain["preplus"]["instructions"] < 0.9 * gain["stock"]["instructions"]
    assert len(gain["stock"]["cpu_seconds"]) == 2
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
    ({"train": "true"}, "wrote no profile"), ({"train": "exit 3"}, "exited with status 3")])
def test_after_a_failure_the_next_build_is_not_instrumented(pgo, project, commands, cause):
    sh("make")
    call = pgo(**commands)
    assert call.status == 2 and cause in call.err
    assert "gcov" not in sh("make -s; nm prog")


def test_a_bad_argument_is_refused_before_any_build(pgo, project):
    call = pgo("effort=many")
    assert call.status == 2 and "'many' for 'effort'" in call.err
    assert not (project / "prog").exists()


def test_it_says_if_the_plugin_had_no_work_or_the_output_changed(pgo, project):
    call = pgo("--bench", "cat count", build="gcc -O0 main.c mix.c -o prog; date +%N > count")
    assert call.status == 0 and "nothing to work on" in call.err
    assert "different output" not in call.err
    assert "different output" in pgo("--bench", "cksum prog").err
