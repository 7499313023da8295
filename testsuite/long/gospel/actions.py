"""Generates specifications that are well typed, and otherwise nonsense."""

import random

_STATEMENTS = ["true", "S.writes", "S.reads", "S.effects", "type(S.opr1) == var", "S.speculable",
               *(f"S.opcode == {name}" for name in (
                   "assign", "plus", "phi", "call", "branch", "other", "operation", "convert"))]
_RELATIONS = ["flow_dep(S, T)", "flow_dep(T, S)", "T == S.next", "dominates(S, T)",
              "ctrl_dep(T, S)", "anti_dep(S, T)", "T.rhs == S.rhs", "true"]
_OPERATORS = ["+", "-", "*", "/", "%", "<<", "&"]


class _Writer:
    def __init__(self, chance: random.Random, loops: list[str]) -> None:
        self._chance = chance
        self._loops = loops
        self._statements = ["S", "T"]
        self._made_loops: list[str] = []
        self._bodies = [f"{loop}.body" for loop in loops]
        self._arms: list[str] = []
        self._names = 0

    def _value(self, depth: int = 0) -> str:
        pick = self._chance.choice
        if depth < 2 and self._chance.random() < 0.2:
            return f"({self._value(depth + 1)} {pick(_OPERATORS)} {self._value(depth + 1)})"
        return pick([
            pick(["0", "1", "-1", "3", "1 << 40"]), f"{pick(self._statements)}.opr1",
            *(f"{pick('ST')}.{pick(['opr2', 'opr2', 'opr3', 'rhs'])}" for _ in range(2)),
            *(f"{loop}.{pick(['lcv', 'init', 'final', 'step', 'entered'])}"
              for loop in self._loops), *(f"{loop}.lcv" for loop in self._made_loops)])

    def _place(self) -> str:
        parts = [f"{loop}.{part}" for loop in self._loops + self._made_loops
                 for part in ("head", "end", "head.prev", "end.prev")]
        near = [name + side for name in self._statements for side in ("", ".prev")]
        return self._chance.choice(parts + near + self._arms * 2)

    def _new(self, names: list[str]) -> str:
        self._names += 1
        names.append(f"N{self._names}")
        return names[-1]

    def _on_statement(self) -> str:
        pick, place, value = self._chance.choice, self._place(), self._value()
        name = pick(self._statements)
        kind = self._chance.randrange(8)
        if kind < 2:
            return (f"add({value}" if kind else f"copy({pick('ST')}") + \
                f", {place}, {self._new(self._statements)});"
        return [f"move({name}, {place});", f"delete({name});",
                f"modify({name}.{pick(['rhs', 'opr2', 'opr3'])}, {value});",
                f"modify(operand({name}, {pick('ST')}.{pick(['opr1', 'opr2'])}), {value});",
                f"modify({name}.opcode, {pick(['assign', 'plus', 'div', 'negate', 'bit_or'])});",
                f"modify({name}.rhs, {pick(['true', 'false'])});"][kind - 2]

    def _on_loop(self) -> str:
        pick, place, value = self._chance.choice, self._place(), self._value()
        loop, body = pick(self._loops + self._made_loops), pick(self._bodies)
        kind = self._chance.randrange(8)
        if kind == 0:
            return f"copy({loop}{pick(['', '.head'])}, {place}, {self._new(self._made_loops)});"
        if kind == 1:
            return f"copy({body}, {place}, {self._new(self._bodies)});"
        if kind == 2:
            test = self._new([])
            self._arms += [f"{test}.then", f"{test}.else"]
            return f"add(if {value}, {place}, {test});"
        return [f"move({pick([loop, body, loop + '.head', loop + '.end'])}, {place});",
                f"delete({pick([loop, body, loop + '.head'])});",
                f"modify({loop}.{pick(['init', 'final', 'step'])}, {value});",
                f"modify(operand({body}, {pick([loop + '.lcv', 'S.opr2'])}), {value});",
                f"modify({loop}.parallel, true);"][kind - 3]

    def action(self) -> str:
        on_loop = self._loops and self._chance.random() < 0.7
        return self._on_loop() if on_loop else self._on_statement()


def specification(chance: random.Random) -> str:
    declared, loops = chance.choice([
        ("", []), ("", []), ("LOOP L;", ["L"]), ("LOOP L;", ["L"]), ("LOOP L, K;", ["L", "K"]),
        *((f"{pairing} (L, K);", ["L", "K"]) for pairing in ("NESTED", "TIGHT", "ADJACENT"))])
    clauses = [f"any {loop}: {loop}.counted;" for loop in loops]
    scope = f"mem(S, {chance.choice(loops)}.body) and " if loops and chance.random() < 0.7 else ""
    clauses += [f"any S: {scope}{chance.choice(_STATEMENTS)};",
                f"any T: {chance.choice(_RELATIONS)};"]
    writer = _Writer(chance, loops)
    return "\n".join(["TRANSFORMATION nonsense", f"DECLARATION STATEMENT S, T; {declared}",
                      "PRECONDITION CODE_PATTERN", *clauses, "ACTION",
                      *(writer.action() for _ in range(chance.choice([1, 1, 2, 2, 3, 5]))), ""])
