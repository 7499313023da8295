"""Compare two results, down to the functions that gained or lost the most.

A and B are results files or their folders. Every configuration that both have
is compared; add :CONFIG to choose. Ratios are B over A.

  preplus compare before after
  preplus compare out:stock out:mcpre --only zlib
"""

import argparse
from pathlib import Path

from .. import results
from ..configs import STOCK
from ..errors import UserError
from ..figures import comparison, terminal
from ..results import Results
from .options import at_least, comma_list


def register(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("old", metavar="A[:CONFIG]")
    parser.add_argument("new", metavar="B[:CONFIG]")
    parser.add_argument("--only", type=comma_list, action="extend", default=[], metavar="X,Y",
                        help="these workloads")
    parser.add_argument("--top", type=at_least(0), default=10, metavar="N",
                        help="functions to list in each direction (default: 10)")
    parser.add_argument("--by", choices=list(comparison.BY_FUNCTION), default="instructions",
                        help="what ranks the functions; all but instructions need bench --quick")
    parser.add_argument("--symbols", action="store_true",
                        help="show assembler names, as objdump wants them")


def _split(text: str) -> tuple[Path, str | None]:
    """Both a path and a configuration may hold colons: the longest path that exists wins."""
    path = text
    while not Path(path).exists() and ":" in path:
        path = path.rpartition(":")[0]
    return Path(path), text[len(path) + 1:] or None


def _config_pairs(old: Results, old_config: str | None, new: Results,
                  new_config: str | None) -> list[tuple[str, str]]:
    chosen = old_config or new_config
    if chosen:
        return [(old_config or chosen, new_config or chosen)]
    shared = [name for name in new.compared if name in old.compared]
    if not shared and len(old.compared) == len(new.compared) == 1:
        return [(old.compared[0], new.compared[0])]
    return [(name, name) for name in (STOCK, *shared)]


def run(options: argparse.Namespace) -> int:
    (old_path, old_config), (new_path, new_config) = _split(options.old), _split(options.new)
    old, new = results.load(old_path), results.load(new_path)
    if old.target != new.target:
        raise UserError(f"{old_path} is for the target {old.target}, and {new_path} for "
                        f"{new.target}")
    names = [[workload.name for workload in side.workloads] for side in (old, new)]
    shared = [name for name in names[0] if name in names[1]]
    if not shared:
        raise UserError(f"{old_path} and {new_path} have no workload in common")
    for name in options.only:
        if name not in shared:
            raise UserError(f"--only: '{name}' is not in both results; they share "
                            + ", ".join(shared))
    if not options.only and (alone := sorted({*names[0], *names[1]}.difference(shared))):
        print(f"In one of the results only, and left out: {', '.join(alone)}")
    for key in ("machine", "compiler", "flags"):
        if getattr(old, key) != getattr(new, key):
            print(f"Not the same {key}: A has {getattr(old, key)}, B has {getattr(new, key)}")
    for side in (old, new):
        side.workloads = [workload for workload in side.workloads
                          if workload.name in (options.only or shared)]

    for configs in _config_pairs(old, old_config, new, new_config):
        for path, side, config in zip((old_path, new_path), (old, new), configs):
            if config not in (known := [each.name for each in side.configs]):
                raise UserError(f"{path}: no configuration is named '{config}'; there are "
                                + ", ".join(known))
        sets = comparison.pairs(old, configs[0], new, configs[1])
        title = f"B = {new_path}:{configs[1]} over A = {old_path}:{configs[0]}"
        for table in (comparison.overview(title, sets),
                      *comparison.functions(sets, options.top, not options.symbols, options.by)):
            terminal.print_table(table)
    if old != new and old.runs and new.runs:
        print("\nThe times are from separate runs: their intervals leave out the machine's drift.")
    return 0
