"""Functions that differ only in their guards, for GCC to split and then merge.

The merged tail keeps what GCC knew from one of the guards, which the others do not ensure.
"""

from .chance import Chance
from .frame import Scenario

_REACH = 1000


def _tail(chance: Chance, table: str) -> str:
    def index() -> str:
        k = chance.randint(1, 7)
        return chance.choice((f"i ^ {k}", f"i ^ {k}", f"i | {k}", f"i + {k}", f"i & ~{k}", "i >> 1",
                              f"i / {k + 1}", f"i % {k + 40}", "i * 2", "i"))

    uses = [chance.choice((f"note({table}[{index()}]);", f"note({table}[{index()}]);",
                           f"note((long long)({index()}));", f"{table}[{index()}] += 3;"))
            for _ in chance.some(1, 3)]
    # Too much to be inlined again.
    ballast = " ".join(f"note({chance.randrange(9)});" for _ in chance.some(100, 140))
    return "\n".join([*uses, ballast])


def write(chance: Chance) -> Scenario:
    scenario = Scenario()
    for group in chance.some(1, 2):
        element = chance.choice(("signed char", "short", "int", "long", "long long"))
        parameter = chance.choice(("int", "int", "int", "short"))
        scenario.define(f"{element} table{group}[{6 * _REACH}], "
                        f"*middle{group} = table{group} + {3 * _REACH};")
        tail = _tail(chance, f"middle{group}")
        lowest = [chance.choice((0, 0, 1, 16)), -_REACH, -chance.randint(1, _REACH)]
        lowest = lowest[:chance.randint(2, 3)]
        if chance.random() < 0.25:
            chance.shuffle(lowest)
        calls = ""
        for member, low in enumerate(lowest):
            scenario.define(f"""
                void twin{group}_{member}({parameter} i) {{
                  if (i < {low} || i > {chance.randint(_REACH // 2, _REACH)}) {{
                    return;
                  }}
                  {tail}
                }}""")
            calls += f"twin{group}_{member}({'sign * i' if low < 0 else 'i'});\n"
        scenario.step(f"""
            int sign = ref ? -1 : 1;
            for (int i = 0; i < {6 * _REACH}; i++) {{
              table{group}[i] = stir(i) & 63;
            }}
            for (int i = 0; i < {chance.randint(2, 4) * _REACH}; i++) {{
              {calls}
            }}""")
    return scenario
