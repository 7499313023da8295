"""--scheduler, with a Dask cluster on loopback."""

import contextlib
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from preplus_cli import results
from preplus_cli.cluster.inputs import Inputs
from projects import CHECKOUT, SOURCES, wait_for

LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


def gcc_that(action, folder):
    """A PATH on which gcc does `action` after each compile with the plugin."""
    (folder / "bin").mkdir()
    (folder / "bin/gcc").write_text(f'#!/bin/sh\n{shutil.which("gcc")} "$@" || exit\n'
                                    f'case "$*" in *-fplugin=*) {action}; esac\n')
    (folder / "bin/gcc").chmod(0o755)
    return f"{folder}/bin:{os.environ['PATH']}"


class Cluster:
    def __init__(self, folder, stack):
        self.folder, self.stack = folder, stack
        file = folder / "scheduler.json"
        self.start(sys.executable, shutil.which("dask"), "scheduler", *LOOPBACK, "--port", 0,
                   "--scheduler-file", file)
        wait_for(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
        self.address = json.loads(file.read_text())["address"]

    def start(self, *command, env=None, stderr=subprocess.DEVNULL):
        child = self.stack.enter_context(subprocess.Popen(
            list(map(str, command)), cwd=self.folder, env=env, stdout=subprocess.DEVNULL,
            stderr=stderr, text=True))
        self.stack.callback(child.kill)
        return child

    def worker(self, name, **variables):
        """Each has a cache of its own, as on another machine."""
        env = {**os.environ, "XDG_CACHE_HOME": f"{self.folder}/{name}", **variables}
        return self.start(sys.executable, shutil.which("dask"), "worker", self.address, *LOOPBACK,
                          "--no-nanny", "--nthreads", 1, "--local-directory", name, env=env)

    def client(self, *words):
        """Returns once the inputs are on their way, before any worker exists."""
        child = self.start(CHECKOUT / "spec-scripts/preplus", *words, "--scheduler", self.address,
                           env={**os.environ, "XDG_CACHE_HOME": f"{self.folder}/client"},
                           stderr=subprocess.PIPE)
        assert any("Waiting for a worker" in line for line in child.stderr)
        return child

    def lose_a_worker(self):
        """Start two, and kill one in the middle of a job."""
        stuck = self.folder / "stuck"
        doomed = self.worker("doomed", PATH=gcc_that(f"echo $$ > {stuck}; exec sleep 900",
                                                     self.folder))
        compiler = int(wait_for(lambda: stuck.exists() and stuck.read_text()))
        self.worker("survivor")
        wait_for(lambda: (self.folder / "survivor/preplus/machines").exists())
        doomed.kill()
        wait_for(lambda: not Path(f"/proc/{compiler}").exists())


@pytest.fixture
def cluster(tmp_path):
    with contextlib.ExitStack() as stack:
        yield Cluster(tmp_path, stack)


def finish(client, status=0):
    said = client.stderr.read()
    assert client.wait() == status, said
    return said


@pytest.mark.long
def test_bench_gives_local_counts_though_a_worker_stops(cluster, preplus, real_plugin, tmp_path):
    inputs = Path(shutil.copytree(SOURCES, tmp_path / "inputs/source")).parent
    shutil.copy(CHECKOUT / "core/machines/x86-64.toml", inputs / "table.toml")
    (inputs / "own.h").write_text("#define UNUSED\n")
    words = ["bench", "--plugin", real_plugin, "--runs", 2, "--no-report",
             "--configs", f"mcpre,auto:machine={inputs}/table.toml"]
    for steps in range(1, 5):
        path = inputs / f"steps{steps}.toml"
        path.write_text('sources = ["source/main.c", "source/mix.c"]\ntrain = ["100000"]\n'
                        f'ref = ["{steps}000"]\nflags = ["-I{inputs}", "-include", "own.h"]\n')
        words += ["--workload", path]
    assert preplus(*words, "--out", tmp_path / "local").status == 0

    client = cluster.client(*words, "--out", "spread")
    # The workers must get by with what was shipped.
    inputs.rename(tmp_path / "gone")
    shutil.rmtree(tmp_path / "client")
    cluster.lose_a_worker()
    finish(client)

    def counts(folder):
        return [(each.name, name, one.instructions, one.functions, one.text_bytes,
                 len(one.cpu_seconds), [row["evaluations_after"] for row in one.statistics],
                 os.access(folder / one.binary, os.X_OK))
                for each in results.load(folder).workloads
                for name, one in each.measurements.items()]

    assert counts(tmp_path / "spread") == counts(tmp_path / "local")
    assert len(counts(tmp_path / "spread")) == 12


@pytest.mark.long
def test_check_long_gives_the_local_tallies_and_resumes(cluster, preplus, real_plugin, tmp_path):
    words = ["check-long", "--plugin", real_plugin, "--suites", "csmith,scaling", "--csmith", 3,
             "--sample", 3, "--only", "[0-9],loop-depth", "--scale", 1, "--configs", "lcm"]
    preplus(*words, "--out", tmp_path / "local", "-j", 1)
    client = cluster.client(*words, "--out", "spread")
    cluster.lose_a_worker()
    finish(client)
    local, spread = (json.loads(next(tmp_path.glob(f"{name}/*/summary.json")).read_text())
                     for name in ("local", "spread"))
    assert spread["tallies"] == local["tallies"] and spread["tallies"][0]["transformations"]
    assert [each["shape"] for each in spread["scaling"]] == [
        each["shape"] for each in local["scaling"]] != []
    again = preplus(*words, "--out", tmp_path / "spread", "--scheduler", cluster.address)
    assert again.status == 0 and "Jobs:" not in again.err


@pytest.mark.long
def test_a_failure_on_a_worker_comes_home_with_its_reproducer(cluster, real_plugin, tmp_path):
    client = cluster.client("check-long", "--plugin", real_plugin, "--suites", "csmith", "--csmith",
                            1, "--configs", "lcm", "--modes", "trained", "--out", "spread")
    cluster.worker("faulty", PATH=gcc_that("exit 4", tmp_path))
    script = next(line.strip() for line in finish(client, 1).splitlines() if line[:2] == "  ")
    assert subprocess.run([tmp_path / script], capture_output=True).returncode == 4


@pytest.mark.long
def test_a_worker_with_another_compiler_is_refused(cluster, tiny, tmp_path):
    client = cluster.client("bench", "--workload", tiny, "--configs", "stock")
    (tmp_path / "gcc").write_text("#!/bin/sh\necho gcc 99\n")
    (tmp_path / "gcc").chmod(0o755)
    cluster.worker("other", PATH=f"{tmp_path}:{os.environ['PATH']}")
    assert "its compiler is gcc 99" in finish(client, 2)


@pytest.mark.long
@pytest.mark.parametrize("address", ["nonsense://127.0.0.1:1", "127.0.0.1", "tls://127.0.0.1:1"])
def test_a_malformed_address_is_named(preplus, tiny, tmp_path, address):
    call = preplus("bench", "--workload", tiny, "--configs", "stock", "--out", tmp_path,
                   "--scheduler", address)
    assert call.status == 2 and f"--scheduler {address}: " in call.err


def test_paths_move_only_if_the_worker_lacks_the_files(tmp_path):
    (tmp_path / "a.gospel").write_text("one")
    inputs = Inputs.of([tmp_path / "a.gospel", Path("/usr/include/stdio.h")])
    words = [f"gospel=cse,{tmp_path}/a.gospel", f"-I{tmp_path}", "-I/usr/include", "/elsewhere"]
    assert inputs.places(Path("/b")).words(words) == words
    (tmp_path / "a.gospel").write_text("two")
    assert inputs.places(Path("/b")).words(words) == [
        f"gospel=cse,/b/root{tmp_path}/a.gospel", f"-I/b/root{tmp_path}", *words[2:]]
