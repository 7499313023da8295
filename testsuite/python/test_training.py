"""No way for a process to end loses its counts in silence."""

import os
import shutil
import signal
from pathlib import Path

import pytest

from preplus_cli.profiles import matching, store
from projects import CHECKOUT, SOURCES, sh

STEPS = 1_000_000
WHEN_READY = "until test -s ready; do sleep 0.05; done"
as_root = pytest.mark.skipif(os.geteuid() != 0, reason="only root has privileges to drop")


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """Under -std=c11 GCC does not know fork, and with -lpthread it does not know of threads."""
    folder = tmp_path_factory.mktemp("workers")
    shutil.copy(SOURCES.parent / "workers.c", folder)
    (folder / "step.c").write_text("static volatile int n; void step(void) { n++; }\n")
    (folder / "step.map").write_text("{ global: step; local: *; };\n")
    sh(f'{CHECKOUT}/spec-scripts/preplus instrument --profile profile -- "$BUILD"', folder,
       XDG_CACHE_HOME=tmp_path_factory.getbasetemp() / "cache",
       BUILD="gcc -shared -fPIC step.c -Wl,--version-script=step.map -o libstep.so && "
             f"gcc -std=c11 workers.c -L. -lstep -lpthread -Wl,-rpath,{folder} -o workers")
    return folder


@pytest.fixture
def profile(built, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("workers").symlink_to(built / "workers")
    return shutil.copytree(built / "profile", tmp_path / "profile")


def steps(folder):
    profile = store.Profile(folder)
    unit, = profile.units("step.c")
    return matching.weights(unit, profile.counts(unit))["step"]


@pytest.mark.parametrize("command, jobs", [
    *((f"./workers {how}", 1) for how in ("_exit", "signal", "handler", "abort", "chdir", "exec",
                                          "vfork", "before-fork")),
    pytest.param("./workers setuid", 1, marks=as_root),
    pytest.param("./workers chroot", 1, marks=as_root),
    ("./workers threads", 4),
    (f"./workers server & {WHEN_READY}; kill $!", 1),
    (f"./workers server & {WHEN_READY}; kill -HUP $!; wait $!", 1),
    (f"./workers server & {WHEN_READY}", 1),
    (f"./workers daemon; {WHEN_READY}; kill $(cat ready)", 1)])
def test_the_counts_are_kept_exactly(preplus, profile, command, jobs):
    # Under nohup, the server would inherit SIG_IGN, and never stop.
    signal.signal(signal.SIGHUP, signal.SIG_DFL)
    call = preplus("train", "--profile", profile, "--", f"ulimit -c 0; {command}")
    assert call.status == 0 and len(call.err.splitlines()) == 1, call.err
    assert steps(profile) == jobs * STEPS


@pytest.mark.parametrize("how", ["_exit", "chdir", pytest.param("setuid", marks=as_root)])
def test_they_are_kept_on_a_machine_with_no_preplus(profile, how):
    sh(f"GCOV_PREFIX=profile/elsewhere ./workers {how}")
    assert steps(profile) == STEPS


def test_a_loss_comes_with_its_cause_and_cure(preplus, profile):
    call = preplus("train", "--profile", profile, "--", "./workers", "kill")
    assert call.status == 0 and "1 process of workers were lost" in call.err
    assert "SIGKILL" in call.err and "stop it with SIGTERM" in call.err


def test_a_program_may_have_its_own_signal_and_daemon(preplus, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("data.c").write_text("int signal[2] = {1, 2}, daemon = 3;\n")
    Path("main.c").write_text("extern int signal[], daemon;\n"
                              "int main(void) { return signal[1] + daemon != 5; }\n")
    assert preplus("instrument", "--profile", "p", "--", "gcc", "main.c", "data.c").status == 0
    assert preplus("train", "--profile", "p", "--", "./a.out").status == 0


def test_the_training_reads_standard_input(profile, launcher):
    sh(f"echo _exit | {launcher} train --profile profile -- xargs -r ./workers")
    assert steps(profile) == STEPS
