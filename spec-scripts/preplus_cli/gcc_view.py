"""A GCC that has been moved prefers its own files to those that the environment offers.

Such a one is shown a tree of links that lacks the files to be replaced.
"""

import os
from collections.abc import Sequence
from pathlib import Path


def _mirror(source: Path, copy: Path, hidden: Sequence[Path], opened: set[Path]) -> None:
    copy.mkdir()
    for path in source.iterdir():
        if path in opened:
            _mirror(path, copy / path.name, hidden, opened)
        elif path not in hidden:
            (copy / path.name).symlink_to(path)


def hiding(files: Sequence[Path], view: Path) -> dict[str, str]:
    """Make `view`, and return the environment in which GCC sees it.

    `files` lie in one folder PREFIX/lib*/gcc/MACHINE/VERSION. If not, nothing is hidden.
    """
    hidden = [Path(os.path.normpath(path)) for path in files]
    folders = hidden[0].parents
    if len(folders) < 5 or folders[2].name != "gcc" or not (folders[4] / "lib/gcc").is_dir():
        return {}
    # The driver climbs out of this folder with `..', which must not leave the view.
    libraries = folders[4] / "lib/gcc" / folders[1].name / folders[0].name
    _mirror(folders[4], view, hidden, {*folders, libraries, *libraries.parents})
    return {"GCC_EXEC_PREFIX": f"{view}/lib/gcc/"}
