"""Generates C programs whose one hot function is large in blocks, expressions or loop depth.

Each is full of partial redundancies under biased branches, so that the algorithms have work.
"""

import random
from collections.abc import Callable

# The usual size: that of a large function in an ordinary program.
BLOCKS = 200
EXPRESSIONS = 200
LOOP_DEPTH = 3

_OPERANDS = 12
_PROGRAM = """\
int printf(const char *, ...);
unsigned in[{operands}], out[64];
volatile unsigned sink;

__attribute__((noipa)) unsigned work(unsigned bits, unsigned trips) {{
  unsigned sum = 0, {variables};
{body}
  return sum;
}}

int main(void) {{
  unsigned state = 1, sum = 0;
  for (int call = 0; call < 200; call++) {{
    for (int i = 0; i < {operands}; i++)
      in[i] = state = state * 1664525 + 1013904223;
    sum = sum * 31 + work(state, 2) + out[call % 64];
  }}
  printf("%u\\n", sum);
  return 0;
}}
"""


def _expressions(chance: random.Random, count: int) -> list[str]:
    return [f"((v{chance.randrange(_OPERANDS)} ^ {1000 + number}) {chance.choice('+-*&|')} "
            f"v{chance.randrange(_OPERANDS)})" for number in range(count)]


def _branch(chance: random.Random, uses: list[str]) -> str:
    """Two blocks: a test, and an arm that computes `uses` and may change an operand."""
    mask = sum(1 << bit for bit in chance.sample(range(8, 31), 3))
    arm = [f"out[{chance.randrange(64)}] += {use};" for use in uses]
    if chance.random() < 0.2:
        arm.append(f"v{chance.randrange(_OPERANDS)} += sum;")
    return (f"if ({chance.choice(('!', '', ''))}((bits + sum) & {mask})) "
            f"{{ {' '.join(arm)} sink = sum += out[{chance.randrange(64)}]; }}")


def _loop(level: int, bound: str, body: list[str]) -> list[str]:
    return [f"for (unsigned i{level} = 0; i{level} < {bound}; i{level}++) {{", *body, "}"]


def _blocks(chance: random.Random, scale: int) -> list[str]:
    pool = _expressions(chance, EXPRESSIONS)
    return _loop(0, "trips", [_branch(chance, [chance.choice(pool)])
                              for _ in range(BLOCKS * scale // 2)])


def _many_expressions(chance: random.Random, scale: int) -> list[str]:
    uses = 2 * _expressions(chance, EXPRESSIONS * scale // 2)  # Each has two operations.
    chance.shuffle(uses)
    branches = BLOCKS // 2
    return _loop(0, "trips", [_branch(chance, uses[start::branches]) for start in range(branches)])


def _depth(chance: random.Random, scale: int) -> list[str]:
    pool = _expressions(chance, EXPRESSIONS // 2)
    body: list[str] = []
    for level in range(LOOP_DEPTH * scale):
        before, after = (_branch(chance, chance.sample(pool, 3)) for _ in range(2))
        # The outer loops run once, by a bound that the compiler cannot see.
        body = _loop(level, "trips" if level < 4 else f"(trips + {level}) % {level + 1}",
                     [before, *body, after])
    return body


SHAPES: dict[str, Callable[[random.Random, int], list[str]]] = {
    "blocks": _blocks, "expressions": _many_expressions, "loop-depth": _depth}


def source(shape: str, scale: int, seed: int) -> str:
    """A program of `scale` times the usual size in `shape`."""
    body = SHAPES[shape](random.Random(f"{shape} {seed}"), scale)
    return _PROGRAM.format(
        operands=_OPERANDS, variables=", ".join(f"v{i} = in[{i}]" for i in range(_OPERANDS)),
        body="\n".join(f"  {line}" for line in body))
