"""Builds a workload that lists its sources."""

import shutil
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from . import toolchain
from .toolchain import CompileCost, Compilers
from .workload import Recipe


@dataclass(frozen=True)
class ListedSources:
    recipe: Recipe
    compilers: Compilers
    profile_flags = ("-Werror=missing-profile",)

    def digest(self, flags: Sequence[str]) -> str:
        """A key for all that goes into a build."""
        return toolchain.source_digest(self.recipe, flags, self.compilers)

    def object_folder(self, folder: Path) -> Path:
        """Where a build for `folder` compiles, and so where GCC's counts belong."""
        return folder

    def build(self, flags: Sequence[str], folder: Path, counts: Path | None) -> CompileCost:
        """Leave in `folder` the program, the compilers' messages and the record of the link.
        The files in `counts` go beside the objects."""
        if counts:
            shutil.copytree(counts, folder, dirs_exist_ok=True)
        return toolchain.build(self.recipe, flags, folder, self.compilers)
