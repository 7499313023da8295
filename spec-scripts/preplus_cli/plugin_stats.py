"""Reads and sums the rows that the plugin writes under `stats=DIR`."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from . import files
from .errors import StepFailed

Row = dict[str, Any]

FORMAT = 1
TRIAL = "trial"
AFTER_ALLOCATION = ("early-post-ra", "post-ra", "jumps", "operands", "slots")
_REQUIRED = ("name", "pass", "algo", "evaluations_before", "evaluations_after")
_TEXTS = ("name", "symbol", "pass", "algo", "winner", "proof", "proof_reason")
_NUMBERS = ("evaluations_before", "evaluations_after", "blocks", "transformations", "full_removed",
            "nonfull_removed", "temporaries", "lifetime_blocks", "networks", "empty_networks",
            "network_nodes", "network_arcs", "largest_network", "predicted_gain",
            "predicted_instructions", "copied_instructions", "blocked_evaluations")


@dataclass
class _Unit:
    format: int
    functions: list[dict[str, Any]]
    unit: str = ""


def check_format(number: int, path: Path) -> None:
    if number != FORMAT:
        raise StepFailed(f"{path}: format: {number} is not the known format {FORMAT}")


def check_rows(rows: Iterable[Row], where: str) -> None:
    """Check the fields that are used here. The plugin may add any others."""
    for index, row in enumerate(rows):
        for name in _REQUIRED:
            if name not in row:
                raise StepFailed(f"{where}[{index}].{name}: this key is missing")
        for name, value in row.items():
            if name in _TEXTS and not isinstance(value, str):
                raise StepFailed(f"{where}[{index}].{name}: expected a string")
            if name in _NUMBERS and not (isinstance(value, (int, float)) and abs(value) < math.inf):
                raise StepFailed(f"{where}[{index}].{name}: expected a number")


def read_folder(folder: Path) -> list[Row]:
    """The rows of every unit, each with its `unit` added."""
    rows = []
    for path in sorted(folder.glob("*.json")):
        unit = files.load(_Unit, path)
        check_format(unit.format, path)
        check_rows(unit.functions, f"{path}: functions")
        rows += [{"unit": unit.unit, **row} for row in unit.functions]
    return rows


def by_pass(rows: Iterable[Row]) -> dict[str, list[Row]]:
    """The rows of each pass that places code. Their counts must not be added together."""
    passes: dict[str, list[Row]] = {}
    for row in rows:
        if row["pass"] != TRIAL:
            passes.setdefault(row["pass"], []).append(row)
    return passes


def total(rows: Iterable[Row], name: str) -> float:
    values: list[float] = [row.get(name, 0) for row in rows]
    return sum(values)


def removed(rows: list[Row]) -> float:
    """Profile-weighted evaluations removed."""
    return total(rows, "evaluations_before") - total(rows, "evaluations_after")


def share(part: float, whole: float) -> float | None:
    return part / whole if whole else None


def removed_share(rows: list[Row]) -> float | None:
    return share(removed(rows), total(rows, "evaluations_before"))


def lifetime(rows: list[Row]) -> float | None:
    """The share of its function's blocks in which the average temporary is live."""
    known = [row for row in rows if row.get("blocks") and "lifetime_blocks" in row]
    return share(sum(row["lifetime_blocks"] / row["blocks"] for row in known),
                 total(known, "temporaries"))
