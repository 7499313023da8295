"""Generates C programs of small loop nests, rich in dependences that are easy to miss.

Every subscript stays in bounds, and all arithmetic on data is unsigned.
"""

import random

_KERNELS = 16
_PROLOGUE = """\
int printf(const char *, ...);
struct { unsigned v[2000], w[2000], a[96][96], b[96][96], c[28][28][28]; } all;
struct pair { unsigned x, y; } pairs[2000];
unsigned v[2000], g, bound = 9;
__attribute__((noipa)) unsigned noisy(unsigned x) { return g = g * 3 + x; }
__attribute__((noipa)) unsigned stir(unsigned digest, unsigned *p, unsigned bytes) {
  for (unsigned i = 0; i < bytes / 4; i++)
    p[i] = digest = digest * 31 + p[i] + 1;
  return digest;
}
__attribute__((noipa)) void show(unsigned digest) {
  digest = stir(stir(digest + g, all.v, sizeof all), v, sizeof v);
  printf("%u\\n", stir(digest, &pairs[0].x, sizeof pairs));
}
"""
_SHORT, _LONG = 11, 44  # The greatest values of control variables.


class _Kernel:
    def __init__(self, chance: random.Random) -> None:
        self._chance = chance
        self._counters: dict[str, int] = {}  # Those in scope, with their greatest values.
        # Few arrays make dependences likely.
        self._arrays = chance.sample(["v", "all.w", "p", "q", "r", "all.a", "all.a", "all.b",
                                      "all.c", "all.c", "pairs"], chance.randint(1, 3))
        self._plain = chance.random() < 0.6

    def _subscript(self, middle: int, most: int) -> str:
        names = [name for name, greatest in self._counters.items() if greatest <= most]
        term = self._chance.choice(["+", "+", "+", "-"]) + self._chance.choice(names or ["0"])
        return f"[{middle + self._chance.randint(-1, 1)}{term}]"

    def _element(self) -> str:
        chance, array = self._chance, self._chance.choice(self._arrays)
        if array == "all.c":
            return array + "".join(self._subscript(13, _SHORT) for _ in range(3))
        if array in ("all.a", "all.b"):
            return array + self._subscript(47, _LONG) + self._subscript(47, _LONG)
        terms = [f"{chance.choice([0, 1, 1, 1, -1, 2, 12 if greatest == _SHORT else 3])} * {name}"
                 for name, greatest in self._counters.items()]
        index = " + ".join([str(900 + chance.randint(-2, 2)), *terms,
                            *(["m"] if chance.random() < 0.1 else [])])
        index = index.replace("+ -", "- ")  # An unsigned variable must not be negated.
        return f"{array}[{index}]" + (chance.choice([".x", ".y"]) if array == "pairs" else "")

    def _value(self) -> str:
        choices = [self._element(), self._element(), *self._counters, "k * 7u", "n * m"]
        if not self._plain:
            choices += ["s", "t", "g", "bound", "*q", "100 / (m + 1)"]
        return " + ".join(self._chance.sample(choices, 2))

    def _statement(self) -> str:
        chance = self._chance
        store = f"{self._element()} {chance.choice(['=', '+=', '^='])} {self._value()};"
        if self._plain:
            return chance.choice([store, store, store, f"if (k > 2) {store}"])
        return chance.choice([
            store, store, f"s = s * 3 + {self._value()};", f"t = {self._value()};",
            "{ unsigned u = s; s = t; t = u; }", f"if (k & 1) {store} else t++;",
            f"if (({self._value()}) % 3 == 0) continue;", "s += noisy(t);", "g += s;",
            f"switch (({self._value()}) & 3) {{ case 0: s++; case 2: {store} break; "
            "case 3: t--; }",
            f"{{ unsigned local[2] = {{s, t}}; s += local[({self._value()}) & 1]; }}"])

    def _header(self, name: str) -> tuple[str, int]:
        chance = self._chance
        most = _LONG if chance.random() < 0.15 else _SHORT
        kind = chance.choice(["int ", "int ", "int ", "long ", "unsigned ", ""])
        outer = [other for other, greatest in self._counters.items() if greatest == _SHORT]
        high = chance.choice([str(most), str(most), str(most - 1), "n", "bound", "2", *outer[:1]])
        low, step = chance.choice("0012"), chance.choice([1, 1, 1, 1, 2, 3])
        if kind == "int " and high.isdigit() and chance.random() < 0.25:
            return f"for ({kind}{name} = {high}; {name} >= {low}; {name} -= {step})", most
        test = chance.choice(["<", "<", "<=", "!=" if step == 1 and high.isdigit() else "<"])
        return f"for ({kind}{name} = {low}; {name} {test} {high}; {name} += {step})", most

    def loops(self, depth: int) -> str:
        """One loop, or several with the same head."""
        chance, name = self._chance, f"i{len(self._counters)}"
        header, self._counters[name] = self._header(name)
        loops = []
        for _ in range(chance.choice([1, 1, 2, 3] if depth == 1 else [1, 1, 1, 2])):
            body = [self.loops(depth - 1)] if depth > 1 else []
            if not body or chance.random() < 0.1:
                body += [self._statement() for _ in range(chance.choice([1, 1, 2, 3]))]
            chance.shuffle(body)
            loops.append(f"{header} {{\n" + "\n".join(body) + "\n}")
        del self._counters[name]
        return "\n".join(loops)


def program(chance: random.Random) -> str:
    """It prints one line for each call of each kernel."""
    kernels = "".join(
        f"__attribute__((noipa)) unsigned kernel{number}(unsigned *p, unsigned *q, "
        "unsigned *restrict r, int n, int m, unsigned k) {\n"
        "unsigned s = 1, t = 2; int i0 = 0, i1 = 0, i2 = 0;\n"
        f"{_Kernel(chance).loops(chance.choice([1, 1, 2, 2, 3]))}\n"
        f"return s * 5 + t{' + i0 + i1 * 3' if chance.random() < 0.2 else ''};\n}}\n"
        for number in range(_KERNELS))
    calls = "".join(f"show(kernel{number}(v, v + {shift}, all.v, {n}, {m}, {k}));\n"
                    for number in range(_KERNELS)
                    for shift, n, m, k in ((1, 11, 1, 3), (0, 0, 0, 2), (12, 6, 2, 4)))
    return f"{_PROLOGUE}{kernels}int main(void) {{\n{calls}}}\n"
