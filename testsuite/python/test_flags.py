"""preplus flags, and the CMake module."""

import shlex
import shutil

import pytest

from projects import BUILD_FILES, CHECKOUT, changes, sh


@pytest.fixture
def flags(preplus, real_plugin):
    return lambda *words: preplus("flags", *words, "--plugin", real_plugin)


@pytest.mark.parametrize("more", ["", "-flto=2 -flto-partition=max"])
def test_the_two_halves_optimise_a_program_under_parallel_make(flags, project, more):
    (project / "Makefile").write_text("prog: main.o mix.o\n\t+gcc $(CFLAGS) -o $@ $^\n")
    outputs = []
    for half in ("generate", "use"):
        words = flags(half, "algo=mcpre", "stats=the stats", "--profile-dir", "the profile").out
        words = f"-O2 {more} {words.strip()}"
        outputs.append(sh('make -s -B -j2 CFLAGS="$FLAGS"; ./prog', FLAGS=words))
    assert outputs[0] == outputs[1]
    assert changes(project / "the stats") and len(list(project.glob("the profile/*.gcda"))) == 2


def test_both_halves_are_labelled(flags, real_plugin):
    generate, use = map(shlex.split, flags("effort=2").out.splitlines())
    assert generate == ["generate:", "-fprofile-generate", "-fprofile-update=prefer-atomic"]
    assert use[0] == "use:" and use[-2:] == [f"-fplugin={real_plugin}",
                                             "-fplugin-arg-preplus-effort=2"]


def test_files_are_named_so_that_any_folder_finds_them(flags, project):
    shutil.copy(CHECKOUT / "core/specifications/dce.gospel", "own.gospel")
    words = flags("use", "--lines", "algo=resource", "paths-use=counts", "stats=stats",
                  "gospel=cse, own.gospel@2").out.splitlines()
    assert [word.removeprefix("-fplugin-arg-preplus-") for word in words[-3:]] == [
        f"paths-use={project}/counts", f"stats={project}/stats",
        f"gospel=cse,{project}/own.gospel@2"]
    assert not list(project.glob("stats/*"))


@pytest.mark.parametrize("words, cause", [
    (["both"], "expected generate or use"), (["use", "effort=9"], "'9' for 'effort'"),
    (["use", "--cc", "no-such-gcc"], "not installed"), (["use", "--cc", "true"], "is not GCC")])
def test_bad_input_prints_no_flags(flags, words, cause):
    call = flags(*words)
    assert (call.status, call.out) == (2, "") and cause in call.err


def test_the_cmake_module_optimises_a_static_library_at_the_link(project, real_plugin):
    (project / "CMakeLists.txt").write_text(
        BUILD_FILES["CMakeLists.txt"] + "find_package(Preplus REQUIRED)\n"
        'preplus_optimize(mix algo=mcpre "stats=${CMAKE_SOURCE_DIR}/the stats")\n')
    build = "cmake -B b -G Ninja -DPREPLUS_PHASE=$PHASE $MORE; cmake --build b"
    sh(f"{build}; b/prog", PHASE="generate",
       MORE=f"-DPreplus_DIR={CHECKOUT}/packaging/cmake -DPREPLUS_PLUGIN={real_plugin} "
            "-DCMAKE_BUILD_TYPE=Release -DCMAKE_C_FLAGS=-flto")
    assert "preplus" not in sh(build, PHASE="use").replace(str(project), "")
    assert changes(project / "the stats")
    assert "expected off, generate or use" in sh(build, status=1, PHASE="train")


@pytest.mark.parametrize("generator", ["Ninja", pytest.param("Unix Makefiles",
                                                             marks=pytest.mark.long)])
def test_cmake_compiles_again_when_the_profile_changes(project, real_plugin, generator):
    (project / "CMakeLists.txt").write_text(
        BUILD_FILES["CMakeLists.txt"] + "find_package(Preplus REQUIRED)\n"
        'preplus_optimize(mix algo=mcpre "stats=${CMAKE_SOURCE_DIR}/stats")\n')
    for folder, phase in (("one", "generate"), ("two", "use")):
        sh(f"cmake -B {folder} -G '{generator}' -DPREPLUS_PHASE={phase} -DCMAKE_BUILD_TYPE=Release "
           f"-DPreplus_DIR={CHECKOUT}/packaging/cmake -DPREPLUS_PLUGIN={real_plugin} "
           f"'-DPREPLUS_PROFILE_DIR=the [1] profile'; cmake --build {folder}; one/prog")
    assert changes(project / "stats")
    assert "mix.c.o" in sh("cmake --build two")
    assert "mix.c.o" not in sh("cmake --build two")
