"""Write a page of what the plugin did to each function.

STATS is the folder of -fplugin-arg-preplus-stats=DIR, or one of its files. The
page lists the functions by gain, and needs no other file. It shows the source
of the best, with what moved and what was refused, and their flow graphs.

Given the folder that `preplus pgo' or `preplus bench' wrote, this writes the
page of that run again.
"""

import argparse
import sys
from pathlib import Path

from .. import results
from ..errors import UserError
from ..pgo import cycle, result
from ..report import drawing, functions, page
from .options import at_least


def register(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("stats", type=Path, nargs="+", metavar="STATS")
    add("--out", "-o", type=Path, default=Path("preplus-report.html"), metavar="FILE",
        help="the page (default: preplus-report.html)")
    add("--top", type=at_least(1), default=page.DETAILED, metavar="N",
        help=f"the functions that get source and graphs (default: {page.DETAILED})")
    add("--source-dir", type=Path, metavar="DIR",
        help="where relative names of sources start (default: where each was compiled)")


def _files(path: Path) -> list[Path]:
    found = sorted(path.glob("*.json")) if path.is_dir() else [path]
    if not found:
        raise UserError(f"{path} holds no statistics: compile with "
                        f"-fplugin-arg-preplus-stats={path}")
    return found


def _is_results(path: Path) -> bool:
    """Judged by a key near its start, since a build may have thousands of statistics files."""
    with path.open("rb") as file:
        return b'"plugin_digest"' in file.read(4096).replace(b"\0", b"")


def _report_results(path: Path, out: Path) -> int:
    from ..figures.page import write  # Matplotlib is slow to load.
    write(results.load(path), out)
    print(f"Report: {out}")
    return 0


def _gain_file(given: list[Path]) -> Path | None:
    path = given[0] / result.FILE_NAME if given[0].is_dir() else given[0]
    return path if len(given) == 1 and path.name == result.FILE_NAME and path.is_file() else None


def run(options: argparse.Namespace) -> int:
    gain = _gain_file(options.stats)
    found = (sorted(gain.with_name(cycle.STATS).glob("*.json")) if gain
             else [file for path in options.stats for file in _files(path)])
    paths = {file.resolve(): file for file in found}
    if options.out.resolve() in (*paths, gain and gain.resolve()):
        raise UserError(f"--out {options.out}: that is one of the statistics files")
    if measured := next(filter(_is_results, filter(Path.is_file, paths.values())), None):
        if len(options.stats) > 1:
            raise UserError(f"{measured} holds the results of a run of bench, which get a page of "
                            "their own: name it alone")
        return _report_results(measured, options.out)
    survey = functions.read(paths.values(), options.top)
    page.write(survey, options.out, options.source_dir, result.load(gain) if gain else None)
    if not drawing.can_draw():
        print("preplus: the page has no flow graphs: apt-get install graphviz", file=sys.stderr)
    count = len(survey.functions)
    print(f"{count:,} function{'s' * (count != 1)}: {options.out}")
    return 0
