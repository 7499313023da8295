"""A private cache, a tiny workload, and ways to call the command."""

import os
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest

import projects
from preplus_cli import main, plugin, process, results

DATA = Path(__file__).parent / "data"


@dataclass
class Call:
    status: int
    out: str
    err: str


@pytest.fixture(autouse=True)
def private_cache(tmp_path_factory, monkeypatch):
    """One cache for the session, so that the tiny workload's stock build is made once."""
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.getbasetemp() / "cache"))
    monkeypatch.delenv("TARGET_CC", raising=False)


@pytest.fixture
def launcher():
    return Path(__file__).resolve().parents[2] / "spec-scripts" / "preplus"


@pytest.fixture
def preplus(capsys, monkeypatch):
    def call(*arguments):
        monkeypatch.setattr(sys, "argv", ["preplus", *map(str, arguments)])
        return Call(main.main(), *capsys.readouterr())
    return call


@pytest.fixture
def bench(preplus, tmp_path):
    """Run bench without timing or a report; return the call and the first workload's figures."""
    def call(*arguments, workload=DATA):
        out = tmp_path / "out"
        done = preplus("bench", "--workload", workload, "--out", out, "--runs", 0, "--no-report",
                       *arguments)
        assert done.status in (0, 1), done.err
        return done, results.load(out).workloads[0].measurements
    return call


@pytest.fixture
def tiny():
    return DATA


@pytest.fixture
def own_workload(tmp_path):
    """A copy of the tiny workload to edit, in a folder with an awkward name."""
    return Path(shutil.copytree(DATA, tmp_path / "it's <a> \"$folder\" #1"))


@pytest.fixture
def commands(monkeypatch):
    """Every command that is started from now on."""
    seen = []
    run = process.run

    def spy(command, **options):
        seen.append([str(word) for word in command])
        return run(command, **options)

    monkeypatch.setattr(process, "run", spy)
    return seen


@pytest.fixture(scope="session")
def mock_plugin(tmp_path_factory):
    path = tmp_path_factory.mktemp("plugin") / "mock.so"
    subprocess.run(["gcc", "-shared", "-fPIC", DATA / "mock_plugin.c", "-o", path], check=True)
    return path


@pytest.fixture(scope="session")
def real_plugin():
    """The plugin that `make check` built, or else the checkout's."""
    given = os.environ.get("PREPLUS_PLUGIN")
    return plugin.locate(Path(given) if given else None)


@pytest.fixture
def project(tmp_path, monkeypatch):
    """The current folder, which holds a program with a Makefile."""
    folder = projects.lay_out(tmp_path / "project", "Makefile")
    monkeypatch.chdir(folder)
    monkeypatch.delenv("MAKEFLAGS", raising=False)
    return folder


@pytest.fixture
def trained(project):
    projects.sh("gcc -O2 -fprofile-generate -c main.c mix.c; gcc main.o mix.o -lgcov; ./a.out")
    return project
