"""A profile that lasts: preplus instrument, train, merge and build, and flags --profile-dir."""

import json
import re
import shutil
from pathlib import Path

import pytest

from preplus_cli import plugin_stats
from preplus_cli.profiles import arithmetic, gcov, matching, store
from projects import CHECKOUT, lay_out, sh

# GCC numbers static functions by the paths of their source and object.
WORK = """\
static __attribute__((noinline)) unsigned odd(unsigned x) { return x % 7 ? x * 3 : x / 5; }
static __attribute__((noinline)) unsigned rare(unsigned x) { return x + 1; }
static unsigned (*volatile table[])(unsigned) = {odd, rare};
__attribute__((noinline)) unsigned work(int n) {
  unsigned sum = 0;
  for (int i = 0; i < n; i++)
    sum += table[i == 5](sum + i);
  return sum;
}
"""
MAIN = ("#include <stdlib.h>\nunsigned work(int);\n"
        "int main(int c, char **v) { return work(c > 1 ? atoi(v[1]) : 100000) == 1; }\n")
BUILD = "gcc -O2 -Wall -Werror -c main.c src/work.c && gcc main.o work.o -o prog"


def checkout(folder):
    (folder / "src").mkdir(parents=True)
    (folder / "src/work.c").write_text(WORK)
    (folder / "main.c").write_text(MAIN)
    return folder


def weights(folder):
    profile = store.Profile(Path(folder))
    return {symbol: weight for unit in profile.units() if (counts := profile.counts(unit))
            for symbol, weight in matching.weights(unit, counts).items()}


def profiled(stats="stats"):
    return {row["name"] for row in plugin_stats.read_folder(Path(stats))
            if row["evaluations_before"] > 10000}


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    """A checkout that has been trained, with flags alone."""
    folder = checkout(tmp_path_factory.mktemp("first"))
    sh(f"flags=$({CHECKOUT}/spec-scripts/preplus flags generate --profile-dir 'the profile'); "
       "gcc -O2 $flags -c main.c src/work.c; gcc $flags main.o work.o -o prog; ./prog", folder,
       XDG_CACHE_HOME=tmp_path_factory.getbasetemp() / "cache")
    return folder


@pytest.fixture
def second(first, tmp_path, monkeypatch):
    """The current folder: another checkout, with a copy of the profile."""
    folder = checkout(tmp_path / "it's, 100% #2")
    shutil.copytree(first / "the profile", folder / "profile")
    monkeypatch.chdir(folder)
    return folder


@pytest.fixture
def build(preplus, real_plugin):
    return lambda command, *words: preplus("build", "--profile", "profile", "--plugin", real_plugin,
                                           *words, "--", command)


@pytest.fixture
def use(preplus, real_plugin):
    return lambda *words: preplus("flags", "use", *words, "--profile-dir", "profile", "--plugin",
                                  real_plugin).out.strip()


@pytest.mark.parametrize("command", [
    "gcc -O2 $F -c src/work.c", 'mkdir o; cd o; gcc -O2 $F -c "$PWD/../src/work.c" -o "$PWD/w.o"',
    "mv src lib; gcc -O2 $F -pipe main.c lib/work.c", "mv src/work.c job.c; gcc -O2 $F -c job.c",
    "d=$(printf %0130d 0); mkdir -p $d/$d; gcc -O2 $F -c src/work.c -o $d/$d/work.o"])
def test_static_functions_and_targets_of_calls_survive_any_move(second, use, tmp_path, command):
    said = sh(command, F=use(f"stats={tmp_path}/stats") + " -fopt-info-ipa-optimized")
    assert profiled(tmp_path / "stats") >= {"work", "odd"}
    assert re.search(r"Indirect call -> direct call.*odd", said) and "note: preplus" not in said


def test_an_edit_costs_only_the_function_that_changed(second, build, use):
    (second / "src/work.c").write_text(
        "/* A comment. */\nint added(int x) { return x > 2 ? x : 0; }\n"
        + WORK.replace("{ return x % 7", "{ while (x % 64 == 9) x *= x + 1; return x % 7"))
    call = build(BUILD, "stats=stats")
    assert call.status == 0 and profiled() == {"work"}
    old = weights("profile")
    share = float(re.search(r"([\d.]+)% of the profile's weight", call.err)[1])
    assert share == pytest.approx(100 - 100 * old["odd"] / sum(old.values()), abs=0.1)
    assert "since the training: odd." in call.err and "train again" in call.err
    assert build(BUILD, "--min-match", "90%").status == 1
    assert "of this unit's weight" in sh(f"gcc -O2 -Wall -Werror {use()} -c src/work.c")


def test_the_profile_of_another_program_fails_the_build(second, build):
    (second / "other.c").write_text("int f(int x) { return x; }\n")
    call = build("gcc -c other.c")
    assert call.status == 1 and call.err.startswith("0% of") and "other.c" in call.err


@pytest.mark.parametrize("flags", ["-g", pytest.param("-g -flto", marks=pytest.mark.long)])
def test_the_same_profile_and_source_give_the_same_bytes(second, build, tmp_path, monkeypatch,
                                                         flags):
    other = shutil.copytree(second, tmp_path / "elsewhere")
    for folder in (second, other):
        monkeypatch.chdir(folder)
        call = build(BUILD, "--flags", flags)
        assert call.status == 0 and call.err.startswith("100% of")
    assert (second / "prog").read_bytes() == (other / "prog").read_bytes()


def test_runs_from_elsewhere_merge_with_weights(first, second, preplus):
    once = weights("profile")
    sh(f"GCOV_PREFIX=a {first}/prog; GCOV_PREFIX='b:c' {first}/prog")
    (second / "profile/mine.txt").touch()
    call = preplus("merge", "-o", "profile", "profile", "a:3", "b:c:2")
    assert call.status == 0 and "4 of 4 functions" in call.out
    assert weights("profile") == {symbol: 6 * weight for symbol, weight in once.items()}
    assert (second / "profile/mine.txt").exists()


def test_a_run_within_another_input_counts_once(first, second, preplus):
    once = weights("profile")
    sh(f"GCOV_PREFIX=profile/web {first}/prog")
    assert preplus("merge", "-o", "new", "profile", second / "profile/web:3").status == 0
    assert weights("new") == {symbol: 4 * weight for symbol, weight in once.items()}


def test_profiles_of_different_checkouts_merge(second, preplus, build):
    once = weights("profile")
    assert preplus("instrument", "--profile", "own", "--", BUILD).status == 0
    for _ in range(2):
        assert preplus("train", "--profile", "own", "--", "./prog").status == 0
    assert preplus("merge", "-o", "profile", "profile", "own").status == 0
    assert weights("profile") == {symbol: 3 * weight for symbol, weight in once.items()}
    assert build(BUILD).err.startswith("100% of")


def test_two_programs_stay_apart_though_each_has_a_main_c(second, preplus):
    (second / "tool").mkdir()
    (second / "tool/main.c").write_text("__attribute__((noipa)) int tool(void) { return 0; }\n"
                                        "int main(void) { return tool(); }\n")
    assert preplus("instrument", "--profile", "own", "--", "gcc tool/main.c").status == 0
    sh("./a.out")
    call = preplus("merge", "-o", "both", "profile", "own")
    assert "left out" not in call.out and weights("both")["tool"] == 1


def test_adding_counts_agrees_with_libgcov(first, second):
    sh(f"for run in a:100000 b:77 both:100000 both:77; do "
       f"GCOV_PREFIX=${{run%:*}} {first}/prog ${{run#*:}}; done")
    a, b, both = (gcov.read_counts(next(Path(name).rglob("*work.gcda")))
                  for name in ("a", "b", "both"))
    gcov.write_counts(Path("sum.gcda"), arithmetic.added(a, b))
    # Renumbering sorts the values, which libgcov keeps in any order.
    ours, theirs = (arithmetic.renumbered(each, {})
                    for each in (gcov.read_counts(Path("sum.gcda")), both))
    assert (ours.runs, ours.peak, ours.slots) == (theirs.runs, theirs.peak, theirs.slots)


def test_a_static_twin_is_reported_and_borrows_counts(second, preplus, build):
    command = ("mkdir -p .libs && gcc -O2 -fPIC -c src/work.c -o .libs/work.o && "
               "gcc -O2 -c src/work.c && gcc -O2 main.c .libs/work.o -o prog")
    shutil.rmtree("profile")
    preplus("instrument", "--profile", "profile", "--", command)
    call = preplus("train", "--profile", "profile", "--", "./prog")
    assert "in 2 of 3 objects" in call.err and "of their own in: work.o" in call.err
    assert build("gcc -O2 -c src/work.c", "stats=stats").status == 0 and "odd" in profiled()


def test_git_takes_counts_that_lie_under_an_ignored_name(tmp_path):
    store.create(tmp_path / "profile")
    assert "profile/src/build/a.gcda" in sh(
        "mkdir -p profile/src/build; touch profile/src/build/a.gcda; git init -q; "
        "printf 'build/\\n*.gcda\\n' > .gitignore; git add profile; git ls-files", tmp_path)


def test_ccache_never_serves_the_object_of_an_older_profile(first, second, use, tmp_path):
    sh("gcc -O2 -fprofile-generate -c main.c src/work.c; gcc main.o work.o -lgcov; ./a.out")
    command = f"ccache gcc -O2 {use()} -c src/work.c; cksum work.o"
    before = sh(command, CCACHE_DIR=tmp_path / "ccache")
    sh(f"rm profile/*.gcda; GCOV_PREFIX=profile {first}/prog 3")
    assert sh(command, CCACHE_DIR=tmp_path / "ccache") != before


@pytest.mark.parametrize("damage, words, cause", [
    ("rm profile/*.gcda", "build", "holds no counts"),
    ("rm profile/profile.json", "build", "has no profile.json"),
    ("echo '{\"format\": 2}' > profile/profile.json", "build", "2 is not the known format"),
    ("truncate -s -9 profile/*work.gcda", "build", "work.gcda is damaged"),
    ("printf '*49A' | dd of=\"$(ls profile/*work.gcda)\" bs=1 seek=4 conv=notrunc", "build",
     "is from GCC 9.4"),
    ("sed -i 's|\"counts\": \"|&../|' profile/units/*", "merge -o new profile", "counts: expected"),
    ("", "merge -o new profile:0,5", "expected a weight above 0"),
    ("", "merge -o new profile:1e30", "too large"),
    ("", "merge -o new profile src", "src holds no counts"),
    ("", "merge -o src profile", "src is in use"),
    ("", "instrument --profile profile -- make", "holds counts already"),
    ("", "instrument --profile src -- make", "is no profile"),
    ("", "train --profile profile -- true", "wrote no profile")])
def test_bad_input_is_refused_with_its_cause(second, preplus, build, damage, words, cause):
    sh(damage)
    call = build(BUILD) if words == "build" else preplus(*words.split())
    assert call.status == 2 and cause in call.err
    assert not list(second.glob("*.o")) and not (second / "new").exists()


def test_the_recipe_of_the_guide(tmp_path, real_plugin):
    """Each of its scripts runs in a checkout of its own, as the jobs of CI do."""
    train, release = re.findall(r"```sh\n(# ci/.*?)```",
                                (CHECKOUT / "docs/release.md").read_text(), re.DOTALL)
    tools = tmp_path / "bin"
    tools.mkdir()
    (tools / "preplus").write_text(
        "#!/bin/sh\ncommand=$1; shift\n"
        f'[ $command = build ] && set -- --plugin {real_plugin} "$@"\n'
        f'exec {CHECKOUT}/spec-scripts/preplus $command "$@"\n')
    (tools / "preplus").chmod(0o755)
    one, two = (lay_out(tmp_path / name, "Makefile") for name in ("one", "two"))
    for folder in (one, two):
        with (folder / "Makefile").open("a") as file:
            file.write("check: prog\n\t./prog 10\n")
    sh(f"PATH={tools}:$PATH\n{train}\ngit init -q; echo '*.gcda' > .gitignore; git add profile; "
       f"git checkout-index -a --prefix={two}/", one)
    assert "100% of the profile's weight" in sh(f"PATH={tools}:$PATH\n{release}", two)
    assert json.loads((two / "profile/profile.json").read_text()) == {"format": 1}
    assert "were proved right" in (two / "preplus-report.html").read_text()
