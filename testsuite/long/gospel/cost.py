"""Measures the compile time and memory of the six scalar transformations against stock GCC's."""

import argparse
import tempfile
from pathlib import Path

from preplus_cli import plugin
from preplus_cli.bench import preparation, toolchain, workload
from preplus_cli.long import shapes

SCALAR = "ctp,cfo,cpp,cse,dce,icm"


def compare(name: str, recipe: workload.Recipe, loaded: list[str], rounds: int) -> None:
    """The two take turns. Other work on the machine only adds, so the least time counts."""
    with tempfile.TemporaryDirectory(prefix="preplus-") as scratch:
        costs = [toolchain.build(recipe, ["-O2", *flags], Path(scratch))
                 for _ in range(rounds) for flags in ([], loaded)]
    stock, ours = (min(costs[side::2], key=lambda cost: cost.seconds) for side in (0, 1))
    print(f"{name:16} {stock.seconds:6.2f} s   time {ours.seconds / stock.seconds:.2f}   "
          f"memory {ours.peak_kib / stock.peak_kib:.2f}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--plugin", type=Path, required=True)
    parser.add_argument("--rounds", type=int, default=2)
    options = parser.parse_args()
    loaded = plugin.flags(options.plugin.resolve(), ["algo=off", f"gospel={SCALAR}"])
    with tempfile.TemporaryDirectory(prefix="preplus-") as scratch:
        source = Path(scratch, "large.c")
        for shape in shapes.SHAPES:
            for scale in (1, 10):
                source.write_text(shapes.source(shape, scale, seed=1))
                compare(f"{shape} x{scale}", workload.Recipe([], [], [str(source)]), loaded,
                        options.rounds)
    for each in preparation.prepare(workload.select([], [], "libraries"))[0]:
        compare(each.name, each.recipe, loaded, options.rounds)


if __name__ == "__main__":
    main()
