"""Stands in for cc1, cc1plus, f951 and lto1, and gives each unit its own limit.

GCC's driver finds it through COMPILER_PATH, so the build itself needs no change. It runs as a
script, once for each compile, and uses the standard library alone:

    shim.py STATE NAME ARGUMENT...
"""

import hashlib
import json
import os
import subprocess
import sys

COMPILERS = ("cc1", "cc1plus", "f951", "lto1")
# In the folder STATE:
PROGRAMS = "programs"  # The scripts that start this one.
LIMITS = "limits.json"  # By unit; null for none. The key OTHERS covers the units not named.
MORE_FLAGS = "flags.json"  # For every unit.
UNITS = "units"  # Gets KEY.json, which describes a unit, and KEY.remarks.
VIEW = "view"  # Of a moved GCC's tree, for GCC_EXEC_PREFIX.
OTHERS = "*"


def _real_compiler(state: str, name: str) -> str:
    """Ask the driver what it would have run without the shim."""
    ours = os.path.join(state, PROGRAMS)
    folders = [folder for folder in os.environ["COMPILER_PATH"].split(":")
               if not folder.startswith(ours)]
    env = {**os.environ, "COMPILER_PATH": ":".join(folders)}
    if env.get("GCC_EXEC_PREFIX", "").startswith(os.path.join(state, VIEW)):
        del env["GCC_EXEC_PREFIX"]
    found = subprocess.run([os.environ["COLLECT_GCC"], f"-print-prog-name={name}"], check=True,
                           env=env, stdout=subprocess.PIPE)
    return os.fsdecode(found.stdout).rstrip("\n")


def _transforms(arguments: list[str]) -> bool:
    plugins = [os.path.basename(word.removeprefix("-fplugin=")) for word in arguments
               if word.startswith("-fplugin=")]
    return (any(name in ("preplus", "preplus.so") for name in plugins)
            and not any(word == "-E" or word.startswith("-fwpa") for word in arguments))


def _describe(name: str, arguments: list[str]) -> dict[str, str]:
    """What tells this unit from others in every build; so, no name of a temporary file."""
    def value(option: str) -> str:
        return arguments[arguments.index(option) + 1] if option in arguments else ""

    output = value("-dumpdir") + value("-dumpbase")
    suffix = value("-dumpbase-ext")
    sources = [word for before, word in zip(["", *arguments], arguments)
               if suffix and word.endswith(suffix) and not before.startswith("-dumpbase")
               and before != "-include" and os.path.isfile(word)]
    source = f"{output} (link-time optimization)" if name == "lto1" else (*sources, output)[0]
    return {"folder": os.getcwd(), "source": source, "output": output}


def limited(state: str, name: str, arguments: list[str]) -> list[str]:
    """Record the unit, and return its arguments with its limit."""
    if _transforms(arguments):
        unit = json.dumps(_describe(name, arguments))
        key = hashlib.sha256(unit.encode()).hexdigest()[:24]
        record = os.path.join(state, UNITS, key)
        with open(f"{record}.json", "w") as file:
            file.write(unit)
        with open(os.path.join(state, LIMITS)) as file:
            limits = json.load(file)
        # GCC writes remarks to one file only.
        arguments = [word for word in arguments if not word.startswith("-fopt-info")]
        arguments.append(f"-fopt-info-optimized={record}.remarks")
        limit = limits.get(key, limits[OTHERS])
        if limit is not None:
            arguments.append(f"-fplugin-arg-preplus-limit={limit}")
        with open(os.path.join(state, MORE_FLAGS)) as file:
            arguments += json.load(file)
    return arguments


def main(state: str, name: str, arguments: list[str]) -> None:
    arguments = limited(state, name, arguments)
    compiler = _real_compiler(state, name)
    try:
        os.execvp(compiler, [compiler, *arguments])
    except OSError as error:
        sys.exit(f"preplus: cannot run {compiler}: {error.strerror}")


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2], sys.argv[3:])
