"""Builds the workloads with the shipped transformations under -fchecking=2, and runs them.

Each must print what stock GCC's build prints.
"""

import argparse
import sys
import tempfile
from pathlib import Path

from preplus_cli import plugin, plugin_stats, process
from preplus_cli.bench import preparation, toolchain, workload
from preplus_cli.bench.execute import Invocation
from preplus_cli.commands.options import comma_list
from preplus_cli.errors import StepFailed


def outcome(recipe: workload.Recipe, flags: list[str]) -> tuple[str, float]:
    """The digest of the program's output, and the number of applications."""
    with tempfile.TemporaryDirectory(prefix="preplus-") as scratch:
        folder = Path(scratch)
        toolchain.build(recipe, ["-O2", *flags], folder)
        run = Invocation("the run", recipe.ref, recipe.outputs, 120).run(folder / toolchain.PROGRAM)
        return run.output_digest, plugin_stats.total(plugin_stats.read_folder(folder / "stats"),
                                                     "applications")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lists", nargs="+", metavar="A,B[:STAGE]", help="one build for each")
    parser.add_argument("--plugin", type=Path, required=True)
    parser.add_argument("--only", type=comma_list, default=[])
    parser.add_argument("--jobs", type=int, default=1)
    options = parser.parse_args()

    def check(each: workload.Workload) -> list[bool]:
        expected, _ = outcome(each.recipe, [])
        verdicts = []
        for words in options.lists:
            names, _, stage = words.partition(":")
            loaded = plugin.flags(options.plugin.resolve(), [
                "algo=off", f"gospel={names}", f"stage={stage or 'early'}", "stats=stats",
                "details=off"])
            try:
                output, applications = outcome(each.recipe, ["-fchecking=2", *loaded])
                fault = "" if output == expected else "the output differs from stock's"
            except StepFailed as error:
                fault = str(error)
            print(f"{each.name} {words}:",
                  f"FAILED: {fault}" if fault else f"{applications} applications", flush=True)
            verdicts.append(not fault)
        return verdicts

    chosen, _ = preparation.prepare(workload.select([], options.only, "libraries"))
    verdicts = sum(process.parallel_map(check, chosen, options.jobs), [])
    print(f"gospel-workloads: {verdicts.count(True)} passed, {verdicts.count(False)} failed")
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
