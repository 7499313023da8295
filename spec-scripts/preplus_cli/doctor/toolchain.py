"""Checks the compiler, the headers that the plugin is built with, and the plugin."""

import filecmp
import os
import re
import shlex
from pathlib import Path

from .. import VERSION, compiler, plugin
from ..compiler import Compiler
from ..errors import UserError
from .finding import FAULT, NOTE, OK, Finding

TESTED = range(11, 17)
_LIBRARIES = {"gmp.h": "libgmp-dev", "toml++/toml.h": "libtomlplusplus-dev"}


def _compiler(gcc: Compiler) -> Finding:
    text = f"{gcc.driver} is GCC {gcc.full_version} for {gcc.machine}"
    if gcc.major in TESTED:
        return Finding(OK, "compiler", text)
    remedy = (f"make check TARGET_CC={shlex.quote(gcc.driver)}, in the checkout"
              if gcc.major > TESTED[-1] else "apt-get install gcc-12")
    return Finding(NOTE, "compiler", f"{text}; preplus is tested with {TESTED[0]} to {TESTED[-1]}",
                   remedy)


def _missing_packages(gcc: Compiler) -> list[str]:
    missing = []
    if not gcc.own_file("plugin/include/plugin-version.h"):
        is_cross = not gcc.machine.startswith(os.uname().machine)
        missing.append(f"gcc-{gcc.major}-plugin-dev" + (f"-{gcc.machine}" if is_cross else ""))
    try:
        host = compiler.find("g++")
    except UserError:
        return [*missing, "g++", *_LIBRARIES.values()]
    flags = compiler.system_headers(host.driver)
    probe = "#if !__has_include(<{}>)\n#error\n#endif\n"
    return missing + [package for header, package in _LIBRARIES.items()
                      if not host.compile(flags, probe.format(header), "c++").ok]


def _headers(gcc: Compiler, plugin_works: bool) -> Finding:
    missing = _missing_packages(gcc)
    if not missing:
        return Finding(OK, "headers", "all that building the plugin needs is here")
    return Finding(NOTE if plugin_works else FAULT, "headers",
                   "the plugin cannot be built here, for lack of packages",
                   f"apt-get install {' '.join(missing)}")


def _plugin(gcc: Compiler, path: Path) -> Finding:
    remedy = plugin.make_command(gcc)
    outcome = gcc.compile(plugin.flags(path, ["version"]))
    version = re.search(r"^preplus (\S+)", outcome.stdout.decode(errors="replace"), re.MULTILINE)
    if not outcome.ok or not version:
        cause = outcome.stderr.partition("\n")[0][:300] or "it is not preplus"
        return Finding(FAULT, "plugin", f"{gcc.driver} cannot use {path}\n{cause}", remedy)
    if version[1] != VERSION:
        return Finding(FAULT, "plugin", f"{path} is version {version[1]}, and this command is "
                       f"{VERSION}", remedy)
    return Finding(OK, "plugin", f"{path}, version {VERSION}, loads")


def _short_name(gcc: Compiler, path: Path) -> Finding:
    found, folder = gcc.own_file("plugin/preplus.so"), gcc.own_file("plugin")
    if found and filecmp.cmp(found, path, shallow=False):
        return Finding(OK, "name", "-fplugin=preplus finds it")
    text = (f"-fplugin=preplus finds another plugin, {found}" if found
            else "-fplugin=preplus finds nothing; the plugin's full path works")
    remedy = (f"{plugin.make_command(gcc)} install" if plugin.in_checkout()
              else shlex.join(["ln", "-sf", str(path), f"{folder}/"]))
    return Finding(NOTE, "name", text, f"sudo {remedy}")


def examine(driver: str, given: Path | None) -> tuple[Compiler | None, list[Finding]]:
    try:
        gcc = compiler.find(driver)
    except UserError as error:
        return None, [Finding(FAULT, "compiler", str(error).partition(": ")[0],
                              "apt-get install gcc && preplus doctor --cc gcc")]
    try:
        path = plugin.existing(given, gcc)
    except UserError as error:
        found = [Finding(FAULT, "plugin", str(error).partition(": run ")[0],
                         plugin.make_command(gcc))]
    else:
        found = [_plugin(gcc, path)]
        if found[0].level == OK:
            found.append(_short_name(gcc, path))
    return gcc, [_compiler(gcc), _headers(gcc, found[0].level == OK), *found]
