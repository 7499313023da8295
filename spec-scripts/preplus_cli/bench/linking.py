"""Keeps a program's objects, and links them again in other layouts.

Where code and data happen to fall moves a program's time by as much as an optimisation does. So
each layout draws the order of the objects, the gaps between them and the size of the environment.
"""

import os
import random
import re
import shutil
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from .. import cache, files, process

OBJECTS = "objects"
_RECORD = "link.json"
_LINK_LIMIT = 1800
_PAGE = 4096
_WIDEST_GAP = 256
_GAP_UNIT = 16  # The alignment of functions.
_SECTIONS = {".text.unlikely": '"ax",%progbits', ".text.startup": '"ax",%progbits',
             ".text.hot": '"ax",%progbits', ".text": '"ax",%progbits', ".rodata": '"a",%progbits',
             ".data": '"aw",%progbits', ".bss": '"aw",%nobits'}


@dataclass(frozen=True)
class Link:
    """How the program in a folder was linked."""

    driver: str
    objects: list[str]  # Relative to the folder.
    arguments: list[str]  # The build's own, such as libraries.


def record(folder: Path, driver: str, objects: Sequence[Path], arguments: Sequence[str]) -> None:
    """Keep in `folder` all that `link` needs."""
    (folder / OBJECTS).mkdir()
    names = [f"{OBJECTS}/{index}-{path.name}" for index, path in enumerate(objects)]
    for path, name in zip(objects, names):
        shutil.copyfile(path, folder / name)
    files.write_json(folder / _RECORD, Link(driver, names, list(arguments)))


def traced_inputs(trace: bytes) -> Iterator[tuple[str, str]]:
    """Each file that the linker names under -t -t, with the member if it is an archive."""
    for line in dict.fromkeys(os.fsdecode(trace).splitlines()):
        member = re.fullmatch(r"\((.*\.a)\)(.*)|(.*\.a)\((.*)\)", line)
        file, name = filter(None, member.groups()) if member else (line, "")
        yield file, name


def extract(archive: Path, name: str, scratch: Path) -> Iterator[Path]:
    """Each member of that name: the linker does not say which of them it has taken."""
    for count in range(1, process.output_of(["ar", "t", archive]).splitlines().count(name) + 1):
        folder = scratch / str(count)
        folder.mkdir(parents=True)
        process.output_of(["ar", "xN", str(count), archive, name], cwd=folder)
        yield folder / name


def _gap_object(size: int) -> Path:
    """An object that takes `size` bytes in each section, and defines nothing."""
    text = "".join(f".section {name},{kind}\n.skip {size}\n" for name, kind in _SECTIONS.items())
    text += '.section .note.GNU-stack,"",%progbits\n'

    def assemble(folder: Path) -> None:
        (folder / "gap.s").write_text(text)
        process.run(["as", "gap.s", "-o", "gap.o"], cwd=folder, limit=120).check("assembling")

    return cache.entry("gaps", cache.digest(text), assemble) / "gap.o"


@dataclass(frozen=True)
class Layout:
    seed: str
    keep_order: bool = False

    def draws(self, purpose: str) -> random.Random:
        return random.Random(f"{purpose} {self.seed}")

    @property
    def environment(self) -> dict[str, str]:
        """It moves the stack."""
        return {"PREPLUS_PADDING": "x" * self.draws("stack").randrange(_PAGE)}

    def arrange(self, objects: Sequence[Path]) -> list[Path]:
        """A gap is a sum of powers of two, so that a few objects serve all."""
        draws = self.draws("link")
        sizes = [1 << bit for bit in range(_GAP_UNIT.bit_length() - 1, _PAGE.bit_length() - 1)]
        gaps = {size: _gap_object(size) for size in sizes}
        arranged: list[Path] = []
        for path in objects if self.keep_order else draws.sample(objects, len(objects)):
            gap = draws.randrange(0, _WIDEST_GAP if arranged else _PAGE, _GAP_UNIT)
            arranged += [*(gaps[size] for size in sizes if gap & size), path]
        return arranged


def link(folder: Path, flags: Sequence[str], program: Path, layout: Layout | None = None) -> None:
    """Link the objects that were recorded in `folder`. `flags` are those that compiled them."""
    recorded = files.load(Link, folder / _RECORD)
    objects = [folder / name for name in recorded.objects]
    process.run([recorded.driver, *(layout.arrange(objects) if layout else objects),
                 *recorded.arguments, *flags, "-o", program], cwd=program.parent,
                limit=_LINK_LIMIT).check("linking in another layout" if layout else "linking")
