"""preplus doctor."""

import os
import re
import shutil

import pytest

from preplus_cli import plugin
from preplus_cli.compiler import Compiler
from preplus_cli.doctor import toolchain
from preplus_cli.errors import UserError
from projects import sh


@pytest.fixture
def doctor(preplus, real_plugin):
    return lambda *words: preplus("doctor", "--plugin", real_plugin, *words)


def test_a_sound_setup_has_no_fault(doctor, trained):
    call = doctor()
    assert call.status == 0
    assert re.findall(r"^ok +(\w+)", call.out, re.M)[:3] == ["compiler", "headers", "plugin"]
    assert "2 found, all whole" in call.out


@pytest.mark.parametrize("damage, cause", [
    (lambda data: b"", "damaged"), (lambda data: data[:-10], "damaged"),
    (lambda data: data[:4] + b"*49A" + data[8:], "from GCC 9.4"), (None, "stale")])
def test_the_command_for_a_bad_profile_removes_that_one(doctor, trained, damage, cause):
    profile = trained / "mix.gcda"
    if damage:
        profile.write_bytes(damage(profile.read_bytes()))
    else:
        os.utime(trained / "mix.c", (0, profile.stat().st_mtime + 5))
    call = doctor()
    assert call.status == 1 and f"mix.gcda is {cause}" in call.out
    sh(re.search("Run: (rm .*)", call.out)[1])
    assert "1 found, all whole" in doctor().out


def test_no_profile_is_a_fault_only_in_a_folder_that_was_named(doctor, project):
    assert doctor().status == 0
    call = doctor(project)
    assert call.status == 1 and "Run: preplus pgo" in call.out


def test_a_missing_compiler(doctor, project):
    call = doctor("--cc", "no-such-gcc")
    assert call.status == 1 and "Run: apt-get install gcc" in call.out


def test_missing_headers_and_a_missing_plugin(preplus, project, monkeypatch):
    gcc = project / "bare-gcc"
    gcc.write_text('#!/bin/sh\ncase $1 in -print-file-name=*) echo no ;; *) gcc "$@" ;; esac\n')
    gcc.chmod(0o755)
    monkeypatch.setattr(plugin, "CHECKOUT", project)
    call = preplus("doctor", "--cc", gcc)
    assert call.status == 1
    assert re.search(r"FAULT headers.*\n *Run: apt-get install gcc-\d+-plugin-dev\n", call.out)
    assert f"Run: make -C {project} TARGET_CC={gcc}" in call.out


def test_each_compiler_gets_its_own_plugin_in_a_checkout(project, monkeypatch):
    monkeypatch.setattr(plugin, "CHECKOUT", project)
    old, new = (Compiler(f"gcc-{major}", "x86_64-linux-gnu", major, f"{major}.1.0")
                for major in ("12", "16"))
    built = project / "build/x86_64-linux-gnu/16/preplus.so"
    built.parent.mkdir(parents=True)
    for path in (built, project / "build/preplus.so"):
        path.touch()
    assert plugin.existing(None, new) == built
    with pytest.raises(UserError, match="make -C .* TARGET_CC=gcc-12"):
        plugin.existing(None, old)


def test_a_plugin_for_another_gcc(doctor, project, real_plugin):
    (project / "preplus.so").write_bytes(
        real_plugin.read_bytes().replace(b"--enable-languages", b"--enable-LANGUAGES"))
    call = doctor("--plugin", "preplus.so")
    assert call.status == 1 and "built for another GCC" in call.out and "Run: make" in call.out


def test_a_plugin_of_another_version(doctor, project, monkeypatch):
    monkeypatch.setattr(toolchain, "VERSION", "99.0")
    call = doctor()
    assert call.status == 1 and "this command is 99.0" in call.out


def test_counts_that_no_compile_would_find_are_a_fault(doctor, project, tmp_path, monkeypatch):
    sh("gcc -O2 -fprofile-generate=counts main.c mix.c; ./a.out")
    assert doctor().status == 0
    monkeypatch.chdir(shutil.copytree(project, tmp_path / "copy"))
    call = doctor()
    assert call.status == 1 and "outside this checkout, so no compile" in call.out
    project.rename(tmp_path / "renamed")
    assert "which is not there" in doctor().out


def test_a_lasting_profile_is_judged_by_the_sources_here(doctor, preplus, project):
    preplus("instrument", "--profile", "profile", "--", "make")
    assert "holds no counts" in doctor().out
    sh("./prog")
    assert re.search(r"ok +profiles: profile is whole", doctor("profile").out)
    sh("echo >> mix.c")
    call = doctor()
    assert call.status == 0 and re.search(r"note +profiles:.*changed.*mix.c", call.out)
    sh("rm main.c mix.c")
    call = doctor()
    assert call.status == 1 and "no compile" in call.out
