"""Plain `make` on a machine that lacks something."""

import os
import platform
import shutil
import subprocess

import pytest

from preplus_cli.doctor import toolchain
from projects import CHECKOUT, sh

HEADERS = {"gmp.h": "libgmp-dev", "toml++/toml.h": "libtomlplusplus-dev"}


@pytest.fixture
def advice(tmp_path, monkeypatch):
    """Runs make, which must compile nothing; returns the packages that it asks for."""
    monkeypatch.delenv("MAKEFLAGS", raising=False)

    def make(*words):
        done = subprocess.run(["make", "-C", CHECKOUT, f"BUILD={tmp_path}/build",
                               f"CXX={shutil.which('g++', path=os.defpath)}", *words],
                              capture_output=True, text=True, timeout=60)
        assert done.returncode != 0 and " -c " not in done.stdout and "error:" not in done.stderr
        return done.stderr.partition("apt-get install ")[2].splitlines()[0].split()
    return make


@pytest.mark.parametrize("missing", HEADERS)
def test_names_the_package_of_a_header(advice, tmp_path, missing):
    (tmp_path / "toml++").mkdir()
    for header in HEADERS.keys() - {missing}:
        (tmp_path / header).touch()
    assert advice(f"CXXFLAGS=-nostdinc -I'{tmp_path}'") == [HEADERS[missing]]


def test_a_parallel_make_compiles_nothing_either(advice):
    assert "libtomlplusplus-dev" in advice("-j2", "CXXFLAGS=-nostdinc")


@pytest.mark.parametrize("machine, suffix", [(f"{platform.machine()}-linux-gnu", ""),
                                             ("s390x-linux-gnu", "-s390x-linux-gnu")])
def test_names_the_plugin_headers_of_that_compiler_with_the_rest(advice, tmp_path, machine, suffix):
    compiler = tmp_path / "gcc"
    compiler.write_text(f"#!/bin/sh\ncase $1 in -dumpversion) echo 11.3;; "
                        f"-dumpmachine) echo {machine};; *) echo plugin;; esac\n")
    compiler.chmod(0o755)
    assert set(advice(f"TARGET_CC={compiler}", "CXXFLAGS=-nostdinc")) == {
        f"gcc-11-plugin-dev{suffix}", *HEADERS.values()}


def test_names_a_missing_compiler(advice):
    assert advice("CXX=no-such-g++", "TARGET_CC=none-linux-gnu-gcc") == [
        "g++", "gcc-none-linux-gnu"]


@pytest.mark.parametrize("major, warns", [(toolchain.TESTED[-1], False),
                                          (toolchain.TESTED[-1] + 1, True)])
def test_a_newer_gcc_gets_a_warning_and_no_refusal(tmp_path, major, warns):
    compiler = tmp_path / "gcc"
    compiler.write_text(f'#!/bin/sh\n[ "$1" = -dumpversion ] && echo {major}.1.0 || gcc "$@"\n')
    compiler.chmod(0o755)
    said = sh(f"make -s headers-for-plugin TARGET_CC={compiler}", CHECKOUT)
    assert ("Warning" in said) == warns
