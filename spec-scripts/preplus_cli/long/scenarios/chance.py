"""Random pieces of C that are defined for all values, and mean the same in C++."""

import random
from collections.abc import Sequence

UNSIGNED = ("u8", "u16", "u32", "u32", "u64", "u64", "u64")


class Chance(random.Random):
    def some(self, least: int, most: int) -> range:
        return range(self.randint(least, most))

    def maybe(self, text: str, odds: float = 0.5) -> str:
        return text if self.random() < odds else ""

    def flags(self, *flags: str, odds: float = 0.5) -> list[str]:
        return [flag for flag in flags if self.random() < odds]

    def constant(self, bits: int = 0) -> str:
        bits = bits or self.choice((3, 8, 16, 31, 63))
        return f"{self.getrandbits(bits) | 1 << bits - 1 | 1:#x}u"

    def expression(self, names: Sequence[str], depth: int = 2) -> str:
        """Unsigned arithmetic on `names`, which reads no memory and has no effect."""
        if depth == 0:
            return f"({self.choice(('u32', 'u64', 'u64'))}){self.choice(names)}"
        left = self.expression(names, depth - 1)
        right = self.expression(names, self.randrange(depth))
        shift = self.randint(1, 31)
        return self.choice((
            *(f"({left} {operator} {right})" for operator in "++--**^^&|"),
            *(f"({left} {operator} {self.constant()})" for operator in "+*^&/%"),
            f"({left} << {shift})", f"({left} >> {shift})", f"({left} << ({right} & 31))",
            f"({left} / ({right} | 1))", f"({left} < {right} ? {left} : {right})",
            f"(u64)({self.choice(('signed char', 'short', 'int'))}){left}"))

    def condition(self, names: Sequence[str]) -> str:
        """True half the time, or nearly always, or nearly never."""
        return (f"(({self.expression(names, 1)} >> {self.randrange(8)}) & "
                f"{self.choice((1, 3, 15, 63))}) {self.choice(('==', '!='))} 0")

    def variables(self, least: int, most: int, source: str) -> tuple[list[str], str]:
        """Names, and their declarations. Their number sets the pressure on the registers."""
        names = [f"v{number}" for number in self.some(least, most)]
        return names, "\n".join(
            f"{self.choice(UNSIGNED)} {name} = (u64){source} * {self.constant()} + {number};"
            for number, name in enumerate(names))

    def statements(self, written: Sequence[str], read: Sequence[str], count: int,
                   memory: bool = True) -> str:
        """Assignments to `written` under branches and loops, with partial redundancies."""
        names = [*written, *read]
        repeated = [self.expression(self.choice((names, read or names))) for _ in range(3)]

        def value() -> str:
            return self.choice((*repeated, self.expression(names), self.expression(names, 1)))

        def block(depth: int) -> str:
            return "\n".join(statement(depth) for _ in self.some(1, 2))

        def statement(depth: int) -> str:
            target, cell = self.choice(written), f"cells[{self.expression(names, 1)} & 63]"
            form = self.randrange(11 if depth else 6)
            if form < 2 and memory:
                return f"{cell} += {value()};" if form else f"{target} ^= {cell};"
            if form < 6:
                return f"{target} {self.choice('++-^')}= {value()};"
            if form < 9:
                otherwise = f" else {{\n{block(depth - 1)}\n}}" if form == 8 else ""
                return f"if ({self.condition(names)}) {{\n{block(depth - 1)}\n}}{otherwise}"
            if form == 9:
                return (f"for (u32 k{depth} = {value()} & 3; k{depth} < 3; k{depth}++) {{\n"
                        f"{block(depth - 1)}\n}}")
            arms = "".join(f"case {label}:\n{block(0)}\n{self.maybe('break;', 0.8)}\n"
                           for label in self.some(2, 5))
            return f"switch ({value()} & 7) {{\n{arms}}}"

        return "\n".join(statement(self.choice((0, 1, 1, 2))) for _ in range(count))


def digest(names: Sequence[str]) -> str:
    """An expression that keeps all of `names` alive."""
    return " + ".join(f"(u64){name} * {2 * number + 1}" for number, name in enumerate(names))
