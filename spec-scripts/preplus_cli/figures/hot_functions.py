"""The functions that hold each program's time, from `preplus bench --quick`."""

import collections
from dataclasses import astuple

from .. import symbols
from ..configs import STOCK
from ..results import Measurement, Results
from .tables import Table, number

MODEL = "A weighted sum of instructions, taken branches and simulated mispredictions."
_SHOWN = 5


def _by_source_function(measurement: Measurement) -> dict[str, list[int]]:
    """The fields of each trace, with a function's clones added to it."""
    sums: dict[str, list[int]] = collections.defaultdict(lambda: [0, 0, 0])
    for symbol, trace in measurement.traces.items():
        name = symbols.source_function(symbol)
        sums[name] = [a + b for a, b in zip(sums[name], astuple(trace))]
    return sums


def table(results: Results) -> Table:
    """Empty unless the programs were traced."""
    result = Table("The hottest functions", ["workload", "function", "config", "share of cycles",
                                             "instructions", "taken branches", "modelled cycles"],
                   3, note="Stock's counts, and ratios to them. `preplus compare --by` lists the "
                           "largest changes.")
    for workload in results.workloads:
        sums = {config: _by_source_function(workload.measurements[config])
                for config in (STOCK, *results.compared)}
        stock = sums.pop(STOCK)
        whole = sum(cycles for *_, cycles in stock.values())
        hottest = sorted(stock, key=lambda name: -stock[name][-1])[:_SHOWN]
        names = symbols.demangle(hottest)
        for symbol in hottest:
            result.add(workload.name if symbol == hottest[0] else "", names[symbol], STOCK,
                       f"{stock[symbol][-1] / whole:.1%}", *(f"{each:,}" for each in stock[symbol]))
            for config, other in sums.items():
                result.add("", "", config, "", *(number(new / old if new and old else None, ".4f")
                                                 for old, new in zip(stock[symbol], other[symbol])))
    return result
