"""The launcher, and the helpers that subcommands share."""

import os
import subprocess
import sys
import tarfile

import pytest

from preplus_cli import cache, gcc_source, plugin, process
from preplus_cli.errors import StepFailed, UserError


def test_the_launcher_names_missing_libraries(launcher, tmp_path):
    bare = tmp_path / "python"
    bare.write_text(f'#!/bin/sh\nexec "{sys.executable}" -I -S "$@"\n')
    bare.chmod(0o755)
    done = subprocess.run([launcher, "--help"], env={**os.environ, "PREPLUS_PYTHON": str(bare)},
                          capture_output=True, text=True)
    assert done.returncode == 2
    assert "apt-get install python3-rich python3-jinja2" in done.stderr


def test_the_limit_stops_descendants_too(tmp_path):
    fifo = tmp_path / "fifo"
    os.mkfifo(fifo)
    reader = os.open(fifo, os.O_RDONLY | os.O_NONBLOCK)
    outcome = process.run(["sh", "-c", 'sleep 100 > "$0" & wait', fifo], limit=0.2)
    with pytest.raises(StepFailed, match="waiting was stopped at the limit of 0.2 s"):
        outcome.check("waiting")
    os.set_blocking(reader, True)
    assert os.read(reader, 1) == b""  # Blocks while sleep holds the other end.
    os.close(reader)


def test_an_error_in_a_parallel_map_leaves_the_helpers_usable():
    with pytest.raises(StepFailed, match="false exited with status 1"):
        process.parallel_map(process.output_of, [["false"], ["sleep", "100"]], 2)
    assert process.parallel_map(process.output_of, [["echo", "a; b"]], 2) == ["a; b\n"]


def test_an_unfinished_cache_entry_is_made_again():
    def interrupted(folder):
        (folder / "half").touch()
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        cache.entry("test", "key", interrupted)
    folder = cache.entry("test", "key", lambda folder: (folder / "whole").touch())
    assert cache.entry("test", "key", interrupted) == folder
    assert [path.name for path in folder.glob("[a-z]*")] == ["whole"]


def test_parts_of_gcc_are_unpacked_once(tmp_path, monkeypatch, commands):
    # The session's cache shares its unpacked sources with the user's, which outlives the run.
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setattr(gcc_source, "PACKAGE_FOLDER", tmp_path)
    with pytest.raises(UserError, match="apt-get install gcc-12-source"):
        gcc_source.extract(["zlib"])
    with tarfile.open(tmp_path / "gcc-12.2.0.tar.xz", "w:xz") as tarball:
        for name in ("zlib/a.c", "gcc/b.c", "gcc/zlib/c.c"):
            tarball.addfile(tarfile.TarInfo(f"gcc-12.2.0/{name}"))
    tree = gcc_source.extract(["zlib", "zlib/a.c"])
    assert [path.name for path in tree.rglob("*.c")] == ["a.c"]
    assert gcc_source.extract(["zlib"]) == tree and len(commands) == 1
    gcc_source.extract(["zlib", "gcc"])
    assert sorted(path.name for path in tree.rglob("*.c")) == ["a.c", "b.c", "c.c"]


def test_the_plugin_is_made_and_its_copy_outlives_a_rebuild(tmp_path, monkeypatch):
    monkeypatch.setattr(plugin, "CHECKOUT", tmp_path)
    folder = "build/`gcc -dumpmachine`/`gcc -dumpversion`"
    (tmp_path / "Makefile").write_text(f"all:\n\tmkdir -p {folder}\n"
                                       f"\techo one > {folder}/preplus.so\n")
    built = plugin.locate(None)
    copy = plugin.snapshot(built)
    built.write_text("two")
    assert copy.read_text() == "one\n"
    assert plugin.snapshot(built) != copy
