"""Reads statistics files one at a time, and keeps the details of the best functions alone."""

import heapq
import marshal
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from .. import files, plugin_stats
from ..errors import UserError

_KEPT = ("name", "symbol", "pass", "algo", "evaluations_before", "evaluations_after",
         "transformations", "winner", "proof")
_CHOSEN_BY_TRIAL = ("rtl-pre", "rtl-sink", "gimple-pre", "gimple-stores", "gimple-sink")
# Its row counts the saves that it adds. The pushes that those spare show only in final code.
_COST_ONLY = "cold-saves"


@dataclass(frozen=True)
class Remark:
    kind: str
    text: str
    file: str = ""
    line: int = 0


@dataclass(frozen=True)
class Cut:
    text: str
    gain: Any
    blocks: list[list[Any]]
    edges: list[list[Any]]
    whole: bool = True


@dataclass(frozen=True)
class Details:
    remarks: list[Remark]
    cuts: list[Cut] = field(default_factory=list)
    file: str = ""
    line: int = 0
    last_line: int = 0


class Function(NamedTuple):
    gain: int
    transformations: int
    name: str
    symbol: str
    unit: str


@dataclass(frozen=True)
class Subject:
    """A function that gets a section of its own."""

    function: Function
    rows: list[plugin_stats.Row]
    details: Details | None
    origin: Path  # The statistics file.
    folder: Path  # Where it was compiled.


@dataclass
class Proofs:
    """Transformations, by what the validator made of them."""

    proved: int = 0
    undone: int = 0
    unchecked: int = 0

    def add(self, row: plugin_stats.Row) -> None:
        count = int(row.get("transformations", 0))
        if row.get("proof") == "proved":
            self.proved += count
        elif "proof" in row:
            self.undone += count
        elif row["pass"] != plugin_stats.TRIAL:  # Its choices change no code themselves.
            self.unchecked += count


@dataclass
class Survey:
    functions: list[Function]  # The greatest gain first.
    subjects: list[Subject]  # The first of those.
    units: int
    proofs: Proofs


@dataclass(frozen=True)
class _Packed:
    symbol: object
    data: bytes


def _shrink(value: dict[str, Any]) -> object:
    """Applied as the file is parsed, so that all of its objects are never in memory at once."""
    if "evaluations_before" in value:
        return {key: value[key] for key in _KEPT if key in value}
    if "remarks" in value and "symbol" in value:
        return _Packed(value["symbol"], marshal.dumps(value))
    return value


@dataclass
class _Unit:
    format: int
    functions: Any
    unit: str = ""
    folder: str = ""
    details: list[Any] = field(default_factory=list)


def gain(rows: list[plugin_stats.Row]) -> int:
    """What the passes save by their own counts; but where a trial ran, what it measured in the
    final code stands for the passes that it chose among."""
    trial_ran = any(row["pass"] == plugin_stats.TRIAL and row["evaluations_before"] for row in rows)
    ignored = (_COST_ONLY, *(_CHOSEN_BY_TRIAL if trial_ran else ()))
    return int(plugin_stats.removed([row for row in rows if row["pass"] not in ignored]))


def _load(path: Path) -> _Unit:
    unit = files.convert(_Unit, files.read_json(path, _shrink), path)
    plugin_stats.check_format(unit.format, path)
    if not isinstance(unit.functions, list) or not all(
            isinstance(row, dict) for row in unit.functions):
        raise UserError(f"{path}: functions: expected a list of rows")
    plugin_stats.check_rows(unit.functions, f"{path}: functions")
    return unit


def read(paths: Iterable[Path], detailed: int) -> Survey:
    """The `detailed` functions that gain most become subjects."""
    functions: list[Function] = []
    best: list[tuple[tuple[int, int, int], list[plugin_stats.Row], _Packed | None, Path, str]] = []
    units, proofs = 0, Proofs()
    for units, path in enumerate(paths, 1):
        unit = _load(path)
        packed = {each.symbol: each for each in unit.details
                  if isinstance(each, _Packed) and isinstance(each.symbol, str)}
        by_symbol: dict[str, list[plugin_stats.Row]] = {}
        for row in unit.functions:
            proofs.add(row)
            by_symbol.setdefault(row.get("symbol", row["name"]), []).append(row)
        for symbol, rows in by_symbol.items():
            function = Function(gain(rows), int(plugin_stats.total(rows, "transformations")),
                                rows[0]["name"], symbol, unit.unit or path.stem)
            rank = (function.gain, function.transformations, -len(functions))
            functions.append(function)
            keep = heapq.heappush if len(best) < detailed else heapq.heappushpop
            keep(best, (rank, rows, packed.get(symbol), path, unit.folder))
    subjects = [Subject(functions[-rank[2]], rows,
                        files.convert(Details, marshal.loads(each.data), path) if each else None,
                        path, Path(folder))
                for rank, rows, each, path, folder in sorted(best, reverse=True)]
    functions.sort(key=lambda function: (-function.gain, -function.transformations))
    return Survey(functions, subjects, units, proofs)
