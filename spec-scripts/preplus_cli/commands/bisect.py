"""Find the file, the function, the pass and the change that make a test fail.

Both commands are run by sh in the current folder. The build must load the
plugin, and compile everything anew each time:

  preplus bisect --build 'make clean && make' --test './program --self-test'

If the build itself fails, the search is for the cause of that.
"""

import argparse
import sys
import tempfile
from pathlib import Path

from .. import plugin
from ..bisection.project import Project, Step
from ..bisection.search import Culprit, NotFound, Search
from .options import seconds


def register(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--build", required=True, metavar="COMMAND", help="rebuilds everything, with the plugin")
    add("--test", required=True, metavar="COMMAND", help="exits with status 0 if the build is good")
    add("--timeout", type=seconds, default=60.0, metavar="SECONDS",
        help="stop the test after this long, and count it as failed (default: 60)")
    add("--build-timeout", type=seconds, default=3600.0, metavar="SECONDS",
        help="the same for the build (default: 3600)")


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
        print(f"To leave the pass out, add {plugin.argument(f'disable={found.pass_name}')}")


def run(options: argparse.Namespace) -> int:
    with tempfile.TemporaryDirectory(prefix="preplus-") as state:
        project = Project(Step("the build", options.build, options.build_timeout),
                          Step("the test", options.test, options.timeout), Path(state))
        try:
            _report(Search(project, lambda line: print(line, file=sys.stderr)).run())
        except NotFound as reason:
            print(f"preplus: {reason}", file=sys.stderr)
            return 1
    return 0
