"""List in FOLDER/needed the objects of LAPACK's tree that a program needs: needed.py PROGRAM."""

import re
import sys
from pathlib import Path

FOLDERS = ("INSTALL", "SRC", "BLAS/SRC")


def names_in(source: Path) -> set[str]:
    comment = r"^[*c].*|!.*|'.*?'" if source.suffix == ".f" else r"!.*|'.*?'"
    code = re.sub(comment, "", source.read_text(encoding="latin-1").lower(), flags=re.MULTILINE)
    return set(re.findall(r"\w+", code))


def main() -> None:
    # Each routine has a file of its name. Where two folders have it, the later one counts.
    unused = {
        path.stem: path for folder in FOLDERS for path in sorted(Path(folder).glob("*.[fF]*"))
    }
    needed = [Path(sys.argv[1])]
    for source in needed:
        needed += [unused.pop(name) for name in sorted(names_in(source)) if name in unused]
    for folder in map(Path, FOLDERS):
        objects = sorted(f"{path.stem}.o\n" for path in needed if path.parent == folder)
        (folder / "needed").write_text("".join(objects))


if __name__ == "__main__":
    main()
