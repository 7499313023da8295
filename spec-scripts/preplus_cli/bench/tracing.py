"""Instructions, taken branches and modelled cycles of each function, from callgrind."""

import collections
from collections.abc import Iterable

from .. import symbols
from ..results import Trace

OPTIONS = ["--tool=callgrind", "--collect-jumps=yes", "--dump-instr=yes", "--dump-line=no",
           "--branch-sim=yes", "--skip-plt=no", "--separate-recs=1", "--compress-strings=no",
           "--compress-pos=no"]
# The cycles of each event on a wide processor that issues out of order; see docs/bench.md.
CYCLES = {"Ir": 0.2, "taken": 0.5, "Bcm": 5.0, "Bim": 2.0}

# By symbol: callgrind's events, and as `taken` the jumps and calls that were taken.
Events = dict[str, dict[str, int]]


def parse(lines: Iterable[str]) -> Events:
    counts: dict[str, collections.Counter[str]] = collections.defaultdict(collections.Counter)
    events: list[str] = []
    function = "???"
    after_call = False  # Then a line holds the callee's costs.
    for line in lines:
        key, _, value = line.partition("=")
        if line.startswith("events:"):
            events = line.split()[1:]
        elif key == "fn":
            function = symbols.function_of(value)
        elif key in ("jump", "jcnd", "calls"):
            counts[function]["taken"] += int(value.split()[0].partition("/")[0])
            after_call = key == "calls"
        elif line[:1].isdigit():
            if not after_call:
                counts[function].update(dict(zip(events, map(int, line.split()[1:]))))
            after_call = False
    return {name: dict(each) for name, each in counts.items()}


def modelled(events: Events) -> dict[str, Trace]:
    """By symbol, the one with the most instructions first."""
    traces = {name: Trace(each.get("Ir", 0), each.get("taken", 0),
                          round(sum(each.get(event, 0) * cost for event, cost in CYCLES.items())))
              for name, each in events.items()}
    return dict(sorted(traces.items(), key=lambda item: -item[1].instructions))
