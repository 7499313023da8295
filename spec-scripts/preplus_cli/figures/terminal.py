"""Prints tables in the terminal."""

import textwrap

import rich.box
import rich.table

from .. import progress
from ..results import IA64, Results
from . import hot_functions, passes, tables


def print_table(table: tables.Table) -> None:
    if not table.rows:
        return
    shown = rich.table.Table(box=rich.box.SIMPLE_HEAD, pad_edge=False, show_edge=False,
                             collapse_padding=True)
    for index, column in enumerate(table.columns):
        # Two-line headings keep the table within a narrow terminal.
        shown.add_column("\n".join(column.rsplit(" ", 1)) if "(" not in column else column,
                         justify="left" if table.holds_text(index) else "right", overflow="fold")
    for row in table.rows:
        shown.add_row(*row.cells, style="bold" if row.summary else None)
    console = progress.console()
    console.print(f"\n{table.title}", style="bold")
    console.print(shown)
    if table.note:
        console.print(table.note)


def print_results(results: Results) -> None:
    for name, workloads in results.sets().items():
        print_table(tables.overview(results, name, workloads))
    print_table(hot_functions.table(results))
    if len(results.workloads) > 1:
        print_table(tables.means(results))
    print_table(tables.counters(results))
    print("\nRatios are against stock; below 1 is better. Evaluations removed are a share of each"
          "\npass's candidates on the train input; instructions are counted on the ref input.")
    if results.target == IA64:
        print(textwrap.fill(tables.ESTIMATE, 90))
    elif results.runs:
        print(textwrap.fill(tables.timing_method(results), 90))
    print_table(passes.table(results))
    for sentence in results.omissions():
        print(sentence)
