"""Draws flow graphs with their cuts. Only numbers of the input reach Graphviz and the SVG."""

import re
import shutil
import tempfile
from collections.abc import Sequence
from pathlib import Path

from .. import process
from ..errors import UserError
from .functions import Cut

_FILLS = {"deletes": "#bfe6c6", "computes": "#cfe2f7", "kills": "#dddddd"}
_ENDS = {0: "entry", 1: "exit"}
_STYLE = ('graph [ranksep=.25, nodesep=.25]; node [shape=box, style="rounded,filled", height=.3, '
          'fontname="sans-serif", fontsize=10]; edge [fontname="sans-serif", fontsize=9, '
          'arrowsize=.6, color="#666666"];')
_CUT = ', class=cut, color="#c62828", fontcolor="#c62828", penwidth=3'


def graphviz(cut: Cut, origin: Path) -> str:
    try:
        # In GCC's order of blocks, dot mostly draws loops with their headers on top.
        blocks = sorted(enumerate(cut.blocks), key=lambda item: int(item[1][0]))
        lines = [f'{index} [label="{_ENDS.get(number, f"bb {number:d}")}\\n{count:,d}", '
                 f'fillcolor="{_FILLS.get(role, "white")}"];'
                 for index, (number, count, role, *_) in blocks]
        lines += [f'{source:d} -> {target:d} [label=" {count:,d}"{_CUT if role == "cut" else ""}];'
                  for source, target, count, role, *_ in cut.edges]
    except (ValueError, TypeError, IndexError) as error:
        raise UserError(f"{origin}: details: a cut has a malformed block or edge") from error
    return "\n".join(["digraph {", _STYLE, *lines, "}\n"])


def can_draw() -> bool:
    return shutil.which("dot") is not None


def draw(graphs: Sequence[str]) -> list[str]:
    """An <svg> element for each graph."""
    if not graphs:
        return []
    with tempfile.NamedTemporaryFile("w", suffix=".dot") as file:
        file.writelines(graphs)
        file.flush()
        drawn = process.output_of(["dot", "-Tsvg", file.name], limit=3600)
    drawn = re.sub(r'<!--.*?-->\n| id="\w+"|<title>.*?</title>\n| xmlns\S*?"[^"]*"', "", drawn,
                   flags=re.DOTALL)
    return re.findall(r"<svg.*?</svg>", drawn, re.DOTALL)
