"""make install and make uninstall, in folders of the test's own."""

import re
import shutil
from pathlib import Path

import pytest

from preplus_cli import VERSION, main
from projects import CHECKOUT, changes, sh


@pytest.fixture
def make(real_plugin):
    """Runs a target, with the plugin as it is built already."""
    return lambda words, status=0: sh(f"make -s -o all BUILD={real_plugin.parent} {words}",
                                      CHECKOUT, status)


def contents(folder):
    return sorted(path for path in folder.rglob("*") if path.is_symlink() or path.is_file())


def test_a_staged_tree_works_wherever_it_is_moved(make, trained, tmp_path):
    make(f"install DESTDIR='{tmp_path}/the stage' PREFIX=/opt/x")
    root = shutil.move(tmp_path / "the stage", tmp_path / "moved")
    assert all(path.resolve(strict=True).is_relative_to(root) for path in contents(root))
    command = root / "opt/x/bin/preplus"
    flags = sh(f"{command} flags use stats=stats").strip()
    assert f"-fplugin={root}/opt/x/lib/preplus/" in flags
    sh(f"gcc -O2 {flags} -c mix.c")
    assert changes(trained / "stats")
    sh(f"gcc -O2 $({command} flags use algo=resource paths-generate=paths) -c mix.c main.c; "
       f"gcc $({command} flags use algo=resource paths-generate=paths) mix.o main.o; ./a.out")
    assert " mix\n" in (trained / "paths").read_text()
    assert "zlib" in sh(f"{command} bench --list")
    assert (root / "opt/x/share/preplus/core/machines/x86-64.toml").is_file()
    assert "PLUGIN ARGUMENTS" in sh("man preplus", MANPATH=root / "opt/x/share/man")

    folder = sh("gcc -print-file-name=plugin").strip()
    assert VERSION in sh(f"gcc -iplugindir={root}{folder} -fplugin=preplus "
                         "-fplugin-arg-preplus-version -c mix.c")
    searched = re.findall(r"(\S+) \(system search path", sh("ld.so --help"))
    assert any(Path(f"{root}{folder}/preplus.so").is_file() for folder in searched)


def test_uninstall_removes_its_own_files_alone(make, tmp_path):
    prefix = tmp_path / "stage/usr/local"
    make(f"install DESTDIR={tmp_path}/stage")
    sh(f"{prefix}/bin/preplus --version", PYTHONDONTWRITEBYTECODE="")
    own = [prefix / "bin/other", prefix / "share/preplus/core/machines/mine.toml"]
    for path in own:
        path.touch()
    make(f"install DESTDIR={tmp_path}/stage")
    make(f"uninstall DESTDIR={tmp_path}/stage")
    assert contents(tmp_path / "stage") == own
    assert "not installed" in make(f"uninstall DESTDIR={tmp_path}/stage")


def test_the_command_stays_while_another_compiler_has_a_plugin(make, tmp_path):
    other = tmp_path / "other-gcc"
    other.write_text('#!/bin/sh\n[ "$1" = -dumpversion ] && echo 99 || gcc "$@"\n')
    other.chmod(0o755)
    where = f"PREFIX={tmp_path}/prefix PLUGINDIR= LOADERDIR="
    make(f"install {where}")
    assert "make install" in sh(f"{tmp_path}/prefix/bin/preplus flags use --cc {other}", status=2)
    make(f"install {where} TARGET_CC={other}")
    assert "Kept the command" in make(f"uninstall {where}")
    assert (tmp_path / "prefix/bin/preplus").exists()
    make(f"uninstall {where} TARGET_CC={other}")
    assert contents(tmp_path / "prefix") == []


def test_a_folder_that_cannot_be_written_costs_only_the_short_name(make, tmp_path):
    said = make(f"install PREFIX={tmp_path} PLUGINDIR=/dev/null/plugin LOADERDIR=")
    assert "-fplugin=preplus will not work" in said
    assert "absolute path" in make("install PREFIX=here", status=2)


def test_the_manual_page_has_every_command():
    page = sh(f"man -l {CHECKOUT}/packaging/preplus.1")
    assert [name for name in main.COMMANDS if not re.search(rf"^ {{7}}{name}\b", page, re.M)] == []
