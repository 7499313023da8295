"""Runs a search, and prints what it found."""

import sys

from .. import plugin
from .project import Project
from .search import Culprit, NotFound, Search


def _report(culprit: Culprit) -> None:
    unit, found = culprit.unit, culprit.transformation
    lines = {"File": unit.source, "Compiled in": unit.folder}
    if found:
        lines |= {"Function": found.function, "Pass": found.pass_name,
                  "Transformation": f"{culprit.number}, by {found.pass_name}",
                  "Remark": ": ".join(filter(None, (found.location, found.text)))}
    else:
        lines["Transformation"] = f"{culprit.number}, which made no remark"
    lines["Failure"] = culprit.failure.splitlines()[0]
    for name, value in lines.items():
        print(f"{name + ':':16}{value}".encode(errors="replace").decode())
    others = ("limit=0 in the other units" if culprit.alone
              else "the transformations of the units that sort before it, which the failure needs")
    print(f"\nIt fails with {plugin.argument(f'limit={culprit.number}')} in this unit, and passes "
          f"with limit={culprit.number - 1},\ngiven {others}.")
    if found:
        print("With the pass left out of every unit, all is well." if culprit.avoided else
              "It still fails with this pass left out, so there is another fault: search again.")
        print(f"To leave the pass out, add {plugin.argument(f'disable={found.pass_name}')}")


def search(project: Project) -> bool:
    """Whether a transformation was found to blame."""
    try:
        _report(Search(project, lambda line: print(line, file=sys.stderr)).run())
    except NotFound as reason:
        print(f"preplus: {reason}", file=sys.stderr)
        return False
    return True
