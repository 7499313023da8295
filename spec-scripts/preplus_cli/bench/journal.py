"""Timing samples of an unfinished run, kept so that it can resume."""

from pathlib import Path

from .. import files

Round = dict[str, list[float]]  # The figures of each configuration.


class Journal:
    """Holds whole rounds only: samples are compared within a round, never across a pause."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._series = files.load(dict[str, list[Round]], path) if path.exists() else {}

    def rounds(self, key: str) -> list[Round]:
        return self._series.setdefault(key, [])

    def add(self, key: str, samples: Round) -> None:
        self.rounds(key).append(samples)
        files.write_json(self._path, self._series)

    def discard(self) -> None:
        self._path.unlink(missing_ok=True)
