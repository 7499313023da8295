"""What a user asks first: how much faster, how sure, where, and how much was proved."""

from dataclasses import dataclass

from .. import ratios, symbols
from ..figures import tables
from ..pgo.result import Figures, Result, time_ratio

_MOST_FUNCTIONS = 8  # Of those that gained, and of those that lost.
_LEAST_SHARE = 0.0001  # Of all instructions. Less is the noise of the loader and the shell.


def _change(ratio: float, less: str, more: str) -> str:
    return f"{abs(1 - ratio):.1%} {less if ratio <= 1 else more}"


def _versus(old: Figures, new: Figures, rival: str) -> str | None:
    time = time_ratio(old, new)
    if not time:
        return None
    amount = f"{_change(time.value, 'less', 'more')} CPU time"
    if time.verdict in ("faster", "slower") and not time.same_code:
        return f"{time.verdict.capitalize()} than {rival}: {amount}."
    return f"Not clearly faster or slower than {rival}: it measured {amount}."


def headline(result: Result) -> list[str]:
    old, new = result.stock, result.preplus
    lines = [_versus(old, new, "stock GCC with the same profile") or "The builds were not timed."]
    if old.digest and old.digest == new.digest:
        lines.append("The plugin changed nothing: the two programs are identical.")
    elif old.instructions and new.instructions:
        lines.append(f"It executes {_change(new.instructions / old.instructions, 'fewer', 'more')} "
                     "instructions.")
    if result.plain and (line := _versus(result.plain, new, "a build with no profile")):
        lines.append(line)
    return lines


def certainty(result: Result) -> list[str]:
    lines = []
    time = time_ratio(result.stock, result.preplus)
    if time and time.interval:
        low, high = (_change(end, "less", "more") for end in time.interval)
        lines.append(f"With {ratios.CONFIDENCE:.0%} confidence, it takes between {low} and {high} "
                     "time than stock." + " More --runs would narrow that."
                     * (time.verdict == ratios.NO_CHANGE and not time.same_code))
    elif time:
        lines.append("One round gives no interval: give more --runs.")
    if result.method:
        lines.append(result.method)
    if result.on_training_input:
        lines.append("This is the training input, which flatters; --bench measures another.")
    return lines


def table(result: Result) -> tables.Table:
    sides = [side for side in (result.plain, result.stock, result.preplus) if side]
    shown = tables.Table("The gain over stock profile-guided optimisation",
                         ["", *["no profile"] * bool(result.plain), "stock", "preplus",
                          "preplus / stock"], 1)
    if time := time_ratio(result.stock, result.preplus):
        shown.add("CPU seconds", *(f"{side.median:.3f}" for side in sides), str(time))
    for name, values in (("Instructions", [side.instructions for side in sides]),
                         ("Text size", [side.text_bytes for side in sides])):
        if all(values):
            shown.add(name, *(f"{value:,}" for value in values), f"{values[-1] / values[-2]:.4f}")
    return shown


@dataclass(frozen=True)
class Change:
    symbol: str
    name: str
    before: int
    after: int
    share: float  # Of all of stock's instructions; below 0 for a gain.


def changes(result: Result) -> list[Change]:
    """The functions that gained most, and then those that lost most, in executed instructions."""
    old, new = result.stock.functions, result.preplus.functions
    total = sum(old.values())
    if not total or not new:
        return []
    ranked = sorted((new.get(symbol, 0) - old.get(symbol, 0), symbol) for symbol in {*old, *new})
    large = [pair for pair in ranked if abs(pair[0]) >= _LEAST_SHARE * total]
    chosen = ([pair for pair in large if pair[0] < 0][:_MOST_FUNCTIONS]
              + [pair for pair in reversed(large) if pair[0] > 0][:_MOST_FUNCTIONS])
    names = symbols.demangle(symbol for _, symbol in chosen)
    return [Change(symbol, names[symbol], old.get(symbol, 0), new.get(symbol, 0), change / total)
            for change, symbol in chosen]
