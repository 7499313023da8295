"""An executable's bundles and stop bits, read from objdump's listing of it."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from .. import symbols
from ..errors import StepFailed

BUNDLE_BYTES = 16

_SECTION = re.compile(r"Disassembly of section (.*):")
_FUNCTION = re.compile(r"[0-9a-f]+ <(.*)>:")
_SLOT = re.compile(r"\s*(?P<address>[0-9a-f]+):\s+(\[[A-Z]{3}\])?\s*(\(p(?P<predicate>\d+)\))?\s*"
                   r"(?P<mnemonic>[a-z][a-z0-9.]*)\s*(?P<operands>.*?)(?P<stop>;;)?")


@dataclass(frozen=True, slots=True)
class Slot:
    """One instruction, or a nop. The low four bits of its address are its place in the bundle."""

    address: int
    section: str
    function: str
    predicate: int
    mnemonic: str
    operands: str
    stop: bool  # The instruction group ends after it.

    @property
    def bundle(self) -> int:
        return self.address // BUNDLE_BYTES

    @property
    def is_nop(self) -> bool:
        return self.mnemonic.startswith("nop.")


def parse(lines: Iterable[str]) -> list[Slot]:
    """Read the output of `objdump -dz --no-show-raw-insn`."""
    slots = []
    section = function = ""
    for line in lines:
        if match := _SLOT.fullmatch(line):
            operands = re.sub(r"([0-9a-f]+) <.*>", r"0x\1", match["operands"])
            slots.append(Slot(int(match["address"], 16), section, function,
                              int(match["predicate"] or 0), match["mnemonic"], operands,
                              bool(match["stop"])))
        elif match := _FUNCTION.fullmatch(line):
            function = symbols.function_of(match[1])
        elif match := _SECTION.fullmatch(line):
            section = match[1]
        elif section and line.strip():
            raise StepFailed(f"cannot read this line of objdump's: {line.strip()}")
    return slots
