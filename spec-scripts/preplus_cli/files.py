"""Reads TOML and JSON files into dataclasses, with errors that name the file and the key."""

import codecs
import dataclasses
import difflib
import functools
import json
import math
import os
import re
import tomllib
import types
import typing
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from .errors import UserError

T = TypeVar("T")

_MARKS = ((codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32"),
          (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"))
_KINDS = {str: "a string", int: "a whole number", float: "a number", bool: "true or false",
          list: "a list", dict: "a table of keys", type(None): "null"}


def read_text(path: Path) -> str:
    """Decode UTF-8, or what a byte-order mark declares, with any kind of line end."""
    try:
        data = path.read_bytes()
    except OSError as error:
        raise UserError(f"{path}: {error.strerror}") from error
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8-sig")
    try:
        text = data.decode(encoding)
        bad = data.find(b"\0") if "\0" in text else None
    except UnicodeDecodeError as error:
        bad = error.start
    if bad is not None:
        line = data.count(b"\n", 0, bad) + 1
        raise UserError(f"{path}: line {line}: not UTF-8 text; save the file as UTF-8")
    return re.sub("\r\n?", "\n", text)


def read_toml(path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(read_text(path))
    except (ValueError, RecursionError) as error:
        raise UserError(f"{path}: not valid TOML: {error}") from error


def read_json(path: Path, object_hook: Callable[[dict[str, Any]], object] | None = None) -> Any:
    try:
        return json.loads(read_text(path), object_hook=object_hook)
    except (ValueError, RecursionError) as error:
        raise UserError(f"{path}: not valid JSON: {error}") from error


def write_json(path: Path, value: object) -> None:
    """Replace the file in one step, so that an interrupt never leaves half of it."""
    partial = path.with_name(f"{path.name}.{os.getpid()}.tmp")
    partial.write_text(json.dumps(value, default=vars) + "\n")
    partial.replace(path)


def load(kind: type[T], path: Path) -> T:
    """Read a JSON file that `write_json` made of a `kind`."""
    return convert(kind, read_json(path), path)


def convert(kind: type[T], data: object, path: Path, *, unknown_keys: bool = True) -> T:
    """Check `data` against the type `kind`, and build it. No number may be negative
    unless its type is Any."""
    return typing.cast(T, _Converter(path, unknown_keys).convert(kind, data, ""))


@functools.cache
def _fields(kind: Any) -> dict[str, tuple[Any, bool]]:
    """Each field's type, and whether it is required."""
    hints = typing.get_type_hints(kind)
    return {field.name: (hints[field.name], field.default is dataclasses.MISSING
                         and field.default_factory is dataclasses.MISSING)
            for field in dataclasses.fields(kind)}


@dataclasses.dataclass
class _Converter:
    path: Path
    unknown_keys: bool

    def error(self, key: str, cause: str) -> UserError:
        return UserError(f"{self.path}: {key.removeprefix('.') or 'top level'}: {cause}")

    def expect(self, kind: type, data: object, key: str) -> None:
        actual = type(data)  # Not isinstance, to which true is a whole number.
        if actual not in ((float, int) if kind is float else (kind,)):
            found = _KINDS.get(actual, actual.__name__)
            raise self.error(key, f"expected {_KINDS[kind]}, found {found}")

    def convert(self, kind: Any, data: Any, key: str) -> Any:
        origin, parameters = typing.get_origin(kind), typing.get_args(kind)
        if kind is Any:
            return data
        if isinstance(kind, types.UnionType):
            return None if data is None else self.convert(parameters[0], data, key)
        if dataclasses.is_dataclass(kind):
            return self.record(kind, data, key)
        self.expect(origin or kind, data, key)
        if origin is list:
            return [self.convert(parameters[0], item, f"{key}[{index}]")
                    for index, item in enumerate(data)]
        if origin is dict:
            return {name: self.convert(parameters[1], item, f"{key}.{name}")
                    for name, item in data.items()}
        if kind in (int, float) and not 0 <= data < math.inf:
            raise self.error(key, f"expected a number from 0 up, found {data}")
        return data

    def record(self, kind: Any, data: Any, key: str) -> Any:
        self.expect(dict, data, key)
        fields = _fields(kind)
        for name in data:
            if name not in fields and not self.unknown_keys:
                likely = difflib.get_close_matches(name, fields, 1) or fields
                raise self.error(f"{key}.{name}", f"unknown key; expected {', '.join(likely)}")
        for name, (_, required) in fields.items():
            if required and name not in data:
                raise self.error(f"{key}.{name}", "this key is missing")
        return kind(**{name: self.convert(field_kind, data[name], f"{key}.{name}")
                       for name, (field_kind, _) in fields.items() if name in data})
