"""A slowdown of a known size, to show that the timing can see one."""

from pathlib import Path

from .. import cache, process, templating
from ..configs import PLANTED_SLOWDOWN
from . import toolchain


def slowdown_object() -> Path:
    """Linked into a program, it prolongs each run by PLANTED_SLOWDOWN of its CPU time."""
    source = templating.render("planted.c", share=PLANTED_SLOWDOWN)

    def fill(folder: Path) -> None:
        (folder / "planted.c").write_text(source)
        process.run([toolchain.driver("c"), "-O2", "-fPIC", "-c", "planted.c"], cwd=folder,
                    limit=toolchain.COMPILE_LIMIT).check("compiling the planted slowdown")

    return cache.entry("planted", cache.digest(source), fill) / "planted.o"
