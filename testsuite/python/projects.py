"""A small project under each build system, and ways to run commands on it."""

import json
import os
import shutil
import subprocess
import time
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]
SOURCES = Path(__file__).parent / "data" / "project"
GCC = shutil.which("gcc")

BUILD_FILES = {
    # It takes neither the compiler nor the flags from the environment.
    "Makefile": f"prog: main.o mix.o\n\t{GCC} -o $@ $^\n"
                f"%.o: %.c\n\t{GCC} -O2 -Wall -Werror -c $<\n",
    "CMakeLists.txt": "cmake_minimum_required(VERSION 3.18)\nproject(prog C)\n"
                      "add_library(mix STATIC mix.c)\nadd_executable(prog main.c)\n"
                      "target_link_libraries(prog mix)\n",
    "meson.build": "project('prog', 'c')\n"
                   "executable('prog', 'main.c', link_with: shared_library('mix', 'mix.c'))\n",
    "configure.ac": "AC_INIT([prog], [1])\nAM_INIT_AUTOMAKE([foreign])\nAC_PROG_CC\n"
                    "AC_CONFIG_FILES([Makefile])\nAC_OUTPUT\n",
    "Makefile.am": "bin_PROGRAMS = prog\nprog_SOURCES = main.c mix.c\n",
}


def lay_out(folder, *build_files):
    shutil.copytree(SOURCES, folder)
    for name in build_files:
        (folder / name).write_text(BUILD_FILES[name])
    return folder


def sh(script, cwd=None, status=0, **variables):
    """Run `script`, outside any calling make. Return all that it prints."""
    env = {name: value for name, value in os.environ.items() if not name.startswith(("MAKE", "MF"))}
    done = subprocess.run(["bash", "-ec", script], cwd=cwd, text=True, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT,
                          env={**env, "LC_ALL": "C", **{k: str(v) for k, v in variables.items()}})
    assert done.returncode == status, done.stdout
    return done.stdout


def wait_for(condition):
    for _ in range(2400):
        if value := condition():
            return value
        time.sleep(0.05)
    raise TimeoutError


def changes(stats, function="mix"):
    """The transformations that the statistics in `stats` give for `function`."""
    return sum(row["transformations"] for path in stats.glob("*.json")
               for row in json.loads(path.read_text())["functions"] if row["name"] == function)
