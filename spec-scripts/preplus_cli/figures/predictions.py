"""The gains that trial compilation predicted, beside those that were measured."""

from dataclasses import dataclass

from .. import plugin_stats, symbols
from ..results import Results, WorkloadResult
from .tables import Table, number

FUNCTIONS_SHOWN = 8


@dataclass
class Prediction:
    """For one function or several. Predictions count the train run; measurements, the ref run."""

    symbol: str = ""
    winner: str = ""
    predicted_gain: float = 0
    predicted_instructions: float = 0
    measured_gain: int = 0
    measured_instructions: int = 0

    @property
    def predicted(self) -> float | None:
        return plugin_stats.share(self.predicted_gain, self.predicted_instructions)

    @property
    def measured(self) -> float | None:
        return plugin_stats.share(self.measured_gain, self.measured_instructions)


def of_functions(workload: WorkloadResult, config: str) -> list[Prediction]:
    """One for each function that had a trial, the most executed first."""
    pair = workload.pair(config)
    if pair is None:
        return []
    stock, other = pair
    found: dict[str, Prediction] = {}
    for row in other.statistics:
        if row["pass"] == plugin_stats.TRIAL:
            symbol = symbols.function_of(row.get("symbol", row["name"]))
            before = stock.functions.get(symbol, 0)
            prediction = found.setdefault(symbol, Prediction(
                symbol, row.get("winner", "?"), measured_instructions=before,
                measured_gain=before - other.functions.get(symbol, 0)))
            prediction.predicted_gain += row.get("predicted_gain", 0)
            prediction.predicted_instructions += row.get("predicted_instructions", 0)
    # Every trial runs these passes, so a trial's figures leave their gain out.
    for row in other.statistics:
        tried = found.get(symbols.function_of(row.get("symbol", row["name"])))
        if tried and tried.predicted_instructions and row["pass"] in plugin_stats.AFTER_ALLOCATION:
            tried.predicted_gain += plugin_stats.removed([row])
            tried.predicted_instructions += plugin_stats.removed([row])
    return sorted(found.values(), key=lambda prediction: -prediction.measured_instructions)


def summed(predictions: list[Prediction]) -> Prediction:
    return Prediction("", "", sum(each.predicted_gain for each in predictions),
                      sum(each.predicted_instructions for each in predictions),
                      sum(each.measured_gain for each in predictions),
                      sum(each.measured_instructions for each in predictions))


def _gains(prediction: Prediction, whole: int) -> list[str]:
    return [number(prediction.measured_instructions / whole, ".1%"),
            number(prediction.predicted, ".2%"), number(prediction.measured, ".2%")]


def tables(results: Results) -> tuple[Table, Table]:
    """By workload, and by function. Both are empty if nothing had a trial."""
    gains = ["share of the ref run", "predicted gain", "measured gain"]
    by_workload = Table(
        "Predicted and measured gain, by workload",
        ["set", "workload", "config", "functions tried", "not won by stock", *gains,
         "whole program"], 3,
        note="Gains are shares of the instructions that stock executes in the functions tried: "
             "predicted on the train input, measured on the ref input.")
    by_function = Table("Predicted and measured gain, by function",
                        ["workload", "config", "function", "winner", *gains], 4,
                        note=f"The {FUNCTIONS_SHOWN} most executed of each workload.")
    for set_name, workloads in results.sets().items():
        for workload in workloads:
            for config in results.compared:
                predictions, pair = of_functions(workload, config), workload.pair(config)
                if not predictions or pair is None:
                    continue
                whole = pair[0].instructions
                by_workload.add(set_name, workload.name, config, str(len(predictions)),
                                str(sum(each.winner != "stock" for each in predictions)),
                                *_gains(summed(predictions), whole),
                                number(1 - pair[1].instructions / whole, ".2%"))
                shown = predictions[:FUNCTIONS_SHOWN]
                names = symbols.demangle(each.symbol for each in shown)
                for each in shown:
                    by_function.add(workload.name, config, names[each.symbol], each.winner,
                                    *_gains(each, whole))
    return by_workload, by_function
