"""The stages of `make check-long`, with a script in the place of make."""

import os
import subprocess

import pytest

from projects import CHECKOUT

_MAKE = """#!/bin/sh
echo "${2#long-}" >> entered
case $2 in
  long-counts) echo "check-long: 5 passed, 0 failed, 2 skipped";;
  long-breaks) [ -f mended ];;
  long-stops) [ -f mended ] || kill -TERM 0;;
esac
"""


@pytest.fixture
def stages(tmp_path):
    """Run some stages; return the status, the last line, and the stages that were entered."""
    (tmp_path / "make").write_text(_MAKE)
    (tmp_path / "make").chmod(0o755)
    (tmp_path / "source").write_text("one")

    def run(*names, options=""):
        (tmp_path / "entered").write_text("")
        done = subprocess.run(
            [CHECKOUT / "testsuite/long/run-stages", *names], cwd=tmp_path, text=True, timeout=60,
            capture_output=True, start_new_session=True,
            env=dict(os.environ, MAKE="./make", RESULTS="out", INPUTS="source", OPTIONS=options))
        return (done.returncode, done.stdout.splitlines()[-1],
                (tmp_path / "entered").read_text().split())
    return run


def test_a_failed_stage_stops_no_other_and_is_alone_repeated(stages, tmp_path):
    names = ["breaks", "counts", "silent"]
    assert stages(*names) == (1, "6 passed, 1 failed, 2 skipped", names)
    (tmp_path / "mended").touch()
    assert stages(*names) == (0, "7 passed, 0 failed, 2 skipped", ["breaks"])


def test_a_stopped_run_resumes(stages, tmp_path):
    status, _, entered = stages("counts", "stops", "silent")
    assert (status, entered) == (130, ["counts", "stops"])
    (tmp_path / "mended").touch()
    assert stages("counts", "stops", "silent") == (
        0, "7 passed, 0 failed, 2 skipped", ["stops", "silent"])


def test_a_change_of_source_or_options_repeats_a_stage(stages, tmp_path):
    assert [stages("counts")[2] for _ in range(2)] == [["counts"], []]
    (tmp_path / "source").write_text("two")
    assert stages("counts")[2] == stages("counts", options="other")[2] == ["counts"]
