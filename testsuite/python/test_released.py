"""Files of the first release, commit dd452b9, must stay readable. Never write them anew.

That commit wrote the JSON files and the path counts, for main.c and mix.c; only the name of
the folder was changed, to /project. It shipped the unit table and the specification, and ran
the workload.
"""

import json
import shutil
import subprocess
from pathlib import Path

import pytest

from preplus_cli import compiler, plugin, plugin_stats
from projects import SOURCES, changes, sh

RELEASED = SOURCES.parent / "released"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(RELEASED, tmp_path / "released"))


@pytest.fixture
def compile_mix(folder, real_plugin):
    """Returns the statistics of a compile that must have nothing to say."""
    sh("gcc -O2 -fprofile-generate -c main.c mix.c; gcc main.o mix.o -lgcov; ./a.out")

    def compile_with(*settings):
        done = subprocess.run(["gcc", "-O2", "-fprofile-use", "-c", "mix.c", *plugin.flags(
            real_plugin, [*settings, "stats=stats"])], capture_output=True, text=True)
        assert (done.returncode, done.stderr) == (0, "")
        return plugin_stats.read_folder(Path("stats"))
    return compile_with


def test_results_are_shown(preplus, tmp_path):
    call = preplus("compare", f"{RELEASED}:stock", f"{RELEASED}:auto")
    assert call.status == 0 and "0.6388" in call.out
    assert preplus("report", RELEASED / "results.json", "-o", tmp_path / "page.html").status == 0
    assert "0.6388" in (tmp_path / "page.html").read_text()


def test_statistics_make_a_report(preplus, tmp_path):
    call = preplus("report", RELEASED / "statistics.json", "--source-dir", RELEASED,
                   "-o", tmp_path / "page.html")
    assert call.status == 0, call.err
    text = (tmp_path / "page.html").read_text()
    assert "often[step" in text and "[gimple-pre]" in text


def test_the_gain_keeps_its_keys_and_their_types(preplus, folder, real_plugin):
    """Only the user's own tools read gain.json."""
    call = preplus("pgo", "--build", "gcc -O2 main.c mix.c -o prog", "--train", "./prog", "--runs",
                   2, "--no-instructions", "--plugin", real_plugin, "--out", "out")
    assert call.status == 0, call.err
    with open("gain.json") as released, open("out/gain.json") as written:
        old, new = json.load(released), json.load(written)
    assert new["format"] == old.pop("format")
    for side, figures in old.items():
        for key, value in figures.items():
            assert type(new[side][key]) is type(value)


def test_the_gain_makes_a_report(preplus, tmp_path):
    assert preplus("report", RELEASED / "gain.json", "-o", tmp_path / "page.html").status == 0
    assert "31.5% fewer instructions" in (tmp_path / "page.html").read_text()


def test_a_folder_of_gccs_own_counts_is_used(preplus, folder, real_plugin):
    sh("gcc -O2 -fprofile-generate=counts -c main.c mix.c; gcc main.o mix.o -lgcov; ./a.out")
    flags = preplus("flags", "use", "stats=stats", "--profile-dir", "counts", "--plugin",
                    real_plugin).out.strip()
    assert sh(f"gcc -O2 {flags} -c mix.c") == "" and changes(Path("stats"))


def test_a_workload_runs(bench):
    call, measured = bench("--configs", "stock", workload=RELEASED / "workload.toml")
    assert call.status == 0 and measured["stock"].functions["mix"]


@pytest.mark.skipif(compiler.find("gcc").major != 12, reason="the counts are of GCC 12's graphs")
def test_path_counts_are_used(compile_mix):
    rows = compile_mix("algo=resource", "paths-use=mix.paths")
    assert {row["paths"] for row in rows} == {"measured"}


def test_a_unit_table_is_read(compile_mix):
    assert "slots" in {row["pass"] for row in compile_mix("machine=units.toml")}


def test_a_specification_runs(compile_mix):
    assert "gospel-cse" in {row["pass"] for row in compile_mix("gospel=specification.gospel")}
