"""Check Gospel specifications, and study how they interact.

  preplus gospel check mine.gospel
  preplus gospel interactions                       # the shipped transformations
  preplus gospel interactions mine.gospel           # yours among them
  preplus gospel interactions icm,inx nest.f90 -o report.html
"""

import argparse
import sys
from pathlib import Path

from .. import compiler, configs, files, plugin
from ..bench import preparation, workload
from ..errors import UserError
from ..figures import terminal
from ..gospel import presentation
from ..gospel.genesis import Faulty, Genesis, shipped
from ..gospel.observation import Program, observe
from ..gospel.study import Study
from .options import add_flags, add_plugin, at_least, comma_list

_INTERACTIONS = """Derive which transformation can enable or disable which, and suggest an order.
The shipped ones take part too, unless some of them are named. Programs are compiled with the
transformations in the order of the rows, and what really occurs is counted."""


def register(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(metavar="ACTION", required=True)
    check = actions.add_parser("check", help="find the faults of specifications")
    check.add_argument("specifications", nargs="+", metavar="FILE")
    add_plugin(check)
    check.set_defaults(action=_check)

    interactions = actions.add_parser("interactions", help="derive and count interactions",
                                      description=_INTERACTIONS)
    add = interactions.add_argument
    add("inputs", nargs="*", metavar="INPUT",
        help="a shipped name, a specification, a C, C++ or Fortran source, or a workload file")
    add("--workloads", type=comma_list, action="extend", default=[], metavar="A,B",
        help="also compile these workloads of 'preplus bench', or all")
    add_flags(interactions)
    add("--stage", choices=("early", "late"), default="early",
        help="before GCC's first optimisations, or after inlining (default: early)")
    add("--out", "-o", type=Path, metavar="FILE", help="write a page with the matrix")
    add("--json", type=Path, metavar="FILE", help="write the results as JSON")
    add("--jobs", "-j", type=at_least(1), default=1, metavar="N",
        help="programs at a time (default: 1)")
    add_plugin(interactions)
    interactions.set_defaults(action=_interactions)


def _check(options: argparse.Namespace, genesis: Genesis) -> int:
    status = 0
    for specification in options.specifications:
        try:
            for each in genesis.derive([specification]):
                print(f"{each.file}: {each.name} is valid")
        except Faulty as fault:
            print(fault, file=sys.stderr)
            status = 1
    return status


def _is_workload(word: str) -> bool:
    return word.endswith(".toml") or Path(word, workload.FILE_NAME).is_file()


def _specifications(inputs: list[str]) -> list[str]:
    words = [word for word in inputs if not workload.language_of(word) and not _is_workload(word)]
    return [item.strip() for word in words
            for item in ([word] if Path(word).is_file() else word.split(","))]


def _programs(options: argparse.Namespace) -> list[Program]:
    sources = [word for word in options.inputs if workload.language_of(word)]
    for source in sources:
        if not Path(source).is_file():
            raise UserError(f"{source}: no such file")
    names = options.workloads
    known = [each.name for each in workload.select([], [], "libraries")] if names else []
    for name in set(names) - {"all", *known}:
        raise UserError(f"--workloads: '{name}' is not one of all, {', '.join(known)}")
    own = [Path(word) for word in options.inputs if _is_workload(word)]
    chosen = workload.select(own, known if "all" in names else names, "all") if own or names else []
    for each in chosen:
        if not each.recipe.sources:
            raise UserError(f"{each.path}: sources: only a workload that lists these can be used")
    programs = list(map(Program.of, preparation.prepare(chosen)[0]))
    if sources:
        programs.append(Program(sources[0] if len(sources) == 1 else "sources", sources, []))
    return programs


def _interactions(options: argparse.Namespace, genesis: Genesis) -> int:
    for output in (options.out, options.json):
        if output and any(output.resolve() == Path(word).resolve() for word in options.inputs):
            raise UserError(f"{output} is an input, and cannot also take the results")
    flags = [*configs.split_words(options.flags, "--flags"),
             plugin.argument(f"stage={options.stage}")]
    named = specifications = _specifications(options.inputs)
    if not {word.partition("@")[0].lower() for word in named} & set(shipped()):
        every = [*shipped(), *named]
        specifications = [every[index] for index in Study(genesis.derive(every)).suggested_order()]
    transformations = genesis.derive(specifications)
    study = Study(transformations,
                  observe(genesis, specifications, _programs(options), flags, options.jobs))

    # The hundreds of reasons among the shipped ones would bury those of the user's own.
    asked = {index for index, word in enumerate(specifications) if word in named or not named}
    for line in presentation.reasons(study, (each for each in study.findings()
                                             if {each.first, each.second} & asked)):
        print(line)
    for table in presentation.tables(study):
        terminal.print_table(table)
    print(f"\nSuggested order: {presentation.order(study)}")
    if options.json:
        files.write_json(options.json, study.as_json())
    if options.out:
        options.out.write_text(presentation.page(study), encoding="utf-8", errors="replace")
        print(f"Report: {options.out}")
    for fault in study.faults():
        print(f"preplus: {fault}", file=sys.stderr)
    return 1 if study.faults() else 0


def run(options: argparse.Namespace) -> int:
    gcc = compiler.find(compiler.default_driver())
    status: int = options.action(options, Genesis(gcc, plugin.existing(options.plugin, gcc)))
    return status
