"""Write a problem in DIMACS format: formula.py colouring VERTICES, or factoring BITS."""

import itertools
import math
import random
import sys
from collections.abc import Callable


class Formula:
    def __init__(self) -> None:
        self.count = 0
        self.clauses: list[list[int]] = []

    def variables(self, count: int) -> list[int]:
        self.count += count
        return list(range(self.count - count + 1, self.count + 1))

    def gate(self, function: Callable[[int], bool], inputs: list[int]) -> int:
        """A new variable, equal to a function of how many inputs are true."""
        output, = self.variables(1)
        for values in itertools.product((0, 1), repeat=len(inputs)):
            clause = [-wire if value else wire for wire, value in zip(inputs, values)]
            self.clauses.append(clause + [output if function(sum(values)) else -output])
        return output


def colouring(formula: Formula, size: int) -> None:
    """Four colours for a random graph, about as dense as four can colour."""
    rng = random.Random(size)
    vertices = [formula.variables(4) for _ in range(size)]
    formula.clauses += vertices
    for _ in range(int(4.5 * size)):
        formula.clauses += [[-a, -b] for a, b in zip(*rng.sample(vertices, 2))]


def factoring(formula: Formula, bits: int) -> None:
    """A multiplier whose product is a prime, which takes the whole search to refute."""
    prime = next(
        number for number in itertools.count(5 << (2 * bits - 4))
        if all(number % divisor for divisor in range(2, math.isqrt(number) + 1))
    )
    columns: list[list[int]] = [[] for _ in range(2 * bits + 1)]
    left, right = formula.variables(bits), formula.variables(bits)
    for i, j in itertools.product(range(bits), repeat=2):
        columns[i + j].append(formula.gate(lambda ones: ones == 2, [left[i], right[j]]))
    for place, column in enumerate(columns[:-1]):
        while len(column) > 1:
            inputs, column = column[:3], column[3:]
            column.append(formula.gate(lambda ones: ones % 2 == 1, inputs))
            columns[place + 1].append(formula.gate(lambda ones: ones >= 2, inputs))
        formula.clauses.append([column[0] if prime >> place & 1 else -column[0]])


def main() -> None:
    formula = Formula()
    {"colouring": colouring, "factoring": factoring}[sys.argv[1]](formula, int(sys.argv[2]))
    print("p cnf", formula.count, len(formula.clauses))
    for clause in formula.clauses:
        print(*clause, 0)


if __name__ == "__main__":
    main()
