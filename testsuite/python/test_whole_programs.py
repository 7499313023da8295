"""preplus bench on a program with a build system of its own, from a made-up source package."""

import os
import shutil
import subprocess

import pytest
from conftest import DATA

from preplus_cli import cache, debian_source, files, results
from preplus_cli.bench import linking

MAKEFILE = """\
mixer: main.o libmix.a
\tgcc -O0 -o $@ main.o -L. -lmix
libmix.a: mix.o unused.o
\tar rcs $@ $^
%.o: %.c
\tgcc -O0 -c $(CURDIR)/$<
"""
RECIPE = """\
debian_source = "mixer"
languages = ["c"]
configure = ["echo 'int main(void) { return 1; }' > unused.c"]
build = ["make"]
program = "mixer"
train = ["1000"]
ref = ["200000"]
"""
# It serves the packages in its own folder, and notes each call.
APT_GET = """\
#!/bin/sh
for name; do :; done
here=$(dirname "$0")
echo "$name" >> "$here/calls"
[ "$name" = update ] || cp "$here/$name"_* . 2>/dev/null ||
  { echo "E: Unable to find a source package for $name" >&2; exit 100; }
"""


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    folder = tmp_path_factory.mktemp("archive")
    tree = shutil.copytree(DATA / "project", folder / "mixer-1.0")
    (tree / "Makefile").write_text(MAKEFILE)
    (tree / "debian/source").mkdir(parents=True)
    (tree / "debian/source/format").write_text("3.0 (native)\n")
    (tree / "debian/control").write_text(
        "Source: mixer\nMaintainer: preplus <preplus@localhost>\n\n"
        "Package: mixer\nArchitecture: any\n")
    (tree / "debian/changelog").write_text(
        "mixer (1.0) unstable; urgency=low\n\n  * A test.\n\n"
        " -- preplus <preplus@localhost>  Thu, 01 Jan 2026 00:00:00 +0000\n")
    subprocess.run(["dpkg-source", "-b", tree.name], cwd=folder, check=True, capture_output=True)
    (folder / "apt-get").write_text(APT_GET)
    (folder / "apt-get").chmod(0o755)
    return folder


@pytest.fixture
def recipe(archive, tmp_path, monkeypatch):
    """Writes the workload's file, with each replacement made."""
    monkeypatch.setenv("PATH", str(archive), prepend=os.pathsep)

    def write(*replacements, name="mixer"):
        text = RECIPE
        for old, new in replacements:
            text = text.replace(old, new)
        (tmp_path / f"{name}.toml").write_text(text)
        return tmp_path / f"{name}.toml"
    return write


def test_its_own_makefile_builds_it_with_our_flags_and_the_profile(bench, recipe, real_plugin,
                                                                   tmp_path):
    call, measured = bench("--plugin", real_plugin, "--runs", 2, workload=recipe())
    assert call.status == 0, call.err
    stock, auto = measured["stock"], measured["auto"]
    assert auto.functions["mix"] < 0.9 * stock.functions["mix"]
    assert stock.compile_peak_kib > 0 and len(auto.cpu_seconds) == 2
    assert results.load(tmp_path / "out").workloads[0].package == "mixer 1.0"


def test_the_source_is_fetched_once_and_never_built_in(bench, recipe, archive):
    for flag in ("-DONE", "-DTWO"):
        bench(f"--configs={flag}", workload=recipe())
    assert (archive / "calls").read_text().split().count("mixer") == 1
    assert not list(debian_source.fetch("mixer").tree.glob("*.o"))


def test_only_the_used_members_of_an_archive_are_linked_again(bench, recipe, tmp_path):
    _, measured = bench("--configs", "stock", workload=recipe())
    folder = next(path.parent for path in cache.root().glob("builds/*/program")
                  if cache.file_digest(path) == measured["stock"].binary_digest)
    link = files.load(linking.Link, folder / "link.json")
    assert [name.rpartition("-")[2] for name in link.objects] == ["main.o", "mix.o"]
    assert "-lmix" not in link.arguments


def test_members_of_one_name_are_all_kept(bench, recipe):
    build = ("mkdir -p a; $CC -c main.c -o a/x.o; $CC -c mix.c -o x.o; ar qs x.a a/x.o x.o; "
             "$CC x.a -o mixer")
    call, _ = bench("--configs", "stock", "--runs", 1, workload=recipe(("make", build)))
    assert call.status == 0, call.err


def test_link_time_optimisation_is_laid_out_too(bench, recipe):
    call, measured = bench("--configs=-flto", "--runs", 2, workload=recipe())
    assert call.status == 0, call.err
    assert measured["-flto"].layouts == [0, 1]


def test_a_package_that_cannot_be_had_is_skipped_with_the_reason(preplus, recipe, tmp_path):
    absent = recipe(('source = "mixer"', 'source = "absent"'), name="absent")
    needy = recipe(("train =", 'packages = { flex = "/no/flex" }\ntrain ='), name="needy")
    arguments = ["bench", "--configs", "stock", "--runs", 0, "--out", tmp_path / "out",
                 "--workload", absent, "--workload", needy]
    call = preplus(*arguments, "--workload", recipe())
    assert call.status == 0, call.err
    for text in (call.out, (tmp_path / "out/report.html").read_text()):
        assert "Skipped absent: apt-get cannot fetch the source package absent: Unable" in text
        assert "Skipped needy: packages are missing: apt-get install flex" in text
    assert [each.name for each in results.load(tmp_path / "out").workloads] == ["mixer"]
    call = preplus(*arguments)
    assert call.status == 2 and "Unable to find a source package for absent" in call.err


@pytest.mark.parametrize("old, new, cause", [
    ('["make"]', '["make nothing"]', "mixer's build[0]"),
    ('program = "mixer"', 'program = "other"', "no compiler of c linked other"),
    ('["make"]', '["$CC main.c mix.c -o mixer"]', "also compiles main.c"),
    ('["make"]', '["mkdir $$; cd $$; $CC -c ../m*.c; $CC *.o -o ../mixer"]', "found no profile"),
])
def test_a_build_that_cannot_be_measured_says_why(bench, recipe, old, new, cause):
    call, measured = bench("--configs", "stock", workload=recipe((old, new)))
    assert call.status == 1 and cause in measured["stock"].error


def test_only_the_distribution_is_asked_for_source(tmp_path):
    (tmp_path / "a.list").write_text("# deb http://old.invalid/debian old main\n"
                                     "deb [arch=amd64] http://mirror.invalid/debian stable main\n"
                                     "deb http://vendor.invalid/apt stable main\n")
    (tmp_path / "b.sources").write_text("Types: deb\nURIs: http://vendor.invalid/apt\n\n"
                                        "Types: deb\nURIs: http://mirror.invalid/debian\n")
    assert debian_source.source_entries(tmp_path / "a.list").strip() == (
        "deb-src [arch=amd64] http://mirror.invalid/debian stable main")
    assert debian_source.source_entries(tmp_path / "b.sources").strip() == (
        "Types: deb-src\nURIs: http://mirror.invalid/debian")


@pytest.mark.long
def test_a_real_package(preplus, real_plugin, tmp_path):
    call = preplus("bench", "--only", "bzip2", "--plugin", real_plugin, "--runs", 2, "--out",
                   tmp_path, "--no-report")
    assert call.status == 0, call.err
    stock, auto = results.load(tmp_path).workloads[0].pair("auto")
    assert auto.instructions < stock.instructions
