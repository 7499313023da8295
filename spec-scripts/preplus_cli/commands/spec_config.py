"""Write a configuration file for SPEC CPU2000, CPU2006 or CPU2017.

Its peak tuning has two feedback passes: the first instruments, and the second
uses the profile and loads the plugin. Write one file for stock and one for the
plugin, and compare their peak results. It has not been run against SPEC itself.
"""

import argparse
import platform
import re
from pathlib import Path

from .. import configs, plugin, templating
from ..bench import toolchain
from ..errors import UserError
from .options import add_flags, add_plugin

SUITES = ("2000", "2006", "2017")


def register(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("suite", choices=SUITES, type=lambda text: text.lower().removeprefix("cpu"),
                        help="the year of the suite")
    parser.add_argument("--config", default="auto",
                        help="one configuration, spelled as in bench --configs (default: auto)")
    add_flags(parser)
    add_plugin(parser)
    parser.add_argument("--out", type=Path, metavar="FILE", help="default: standard output")


def _line(words: list[str]) -> str:
    """SPEC's tools, make and a shell each read the line, and no one quoting serves all three."""
    for word in words:
        if not re.fullmatch(r"[\w+,./:=@-]+", word):
            raise UserError(f"'{word}' cannot go into a SPEC configuration: use letters, digits "
                            "and + , - . / : = @ _ only; a symbolic link can rename a path")
    return " ".join(words)


def run(options: argparse.Namespace) -> int:
    config = configs.parse_short(options.config)
    flags = [*configs.split_words(options.flags, "--flags"), *config.flags]
    second_pass = ["-fprofile-use"]
    if config.settings:
        second_pass += plugin.flags(plugin.locate(options.plugin), config.settings)
    text = templating.render(
        f"cpu{options.suite}.cfg", suite=options.suite,
        label="preplus-" + re.sub(r"[^A-Za-z0-9]+", "-", config.name).strip("-"),
        compilers={language: _line([toolchain.driver_name(language)])
                   for language in ("c", "c++", "fortran")},
        flags=_line(flags), first_pass="-fprofile-generate", second_pass=_line(second_pass),
        arm=platform.machine() == "aarch64")
    if options.out:
        options.out.write_text(text)
    else:
        print(text, end="")
    return 0
