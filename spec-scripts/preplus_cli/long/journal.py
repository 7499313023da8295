"""Finished checks, one line of JSON each, kept so that a run can resume."""

import json
import threading
from pathlib import Path
from typing import Any, Generic, TypeVar

from .. import files
from ..errors import UserError

T = TypeVar("T")


class Journal(Generic[T]):
    def __init__(self, kind: type[T], path: Path) -> None:
        self._path = path
        self._lock = threading.Lock()
        self._entries: dict[str, T] = {}
        if not path.exists():
            return
        *lines, torn = files.read_text(path).split("\n")
        for number, line in enumerate(lines, 1):
            where = Path(f"{path}: line {number}")
            try:
                entries = files.convert(dict[str, Any], json.loads(line or "{}"), where)
            except (ValueError, RecursionError) as error:
                raise UserError(f"{where}: not valid JSON; delete the line") from error
            for key, value in entries.items():
                self._entries[key] = files.convert(kind, value, where)
        # What is appended must follow whole lines, in the same encoding.
        whole = "".join(f"{line}\n" for line in lines).encode()
        if torn or whole != path.read_bytes():
            path.write_bytes(whole)

    def get(self, key: str) -> T | None:
        return self._entries.get(key)

    def add(self, key: str, value: T) -> None:
        with self._lock, self._path.open("a") as file:
            file.write(json.dumps({key: value}, default=vars) + "\n")
