"""Promises that are made on one path only, about a value that the other path uses too.

In training they happen to hold on both paths. The test run breaks them where they were not made.
"""

from .chance import Chance, digest
from .frame import Scenario

_SUPPORT = """
    long long numbers[4096], *middle = numbers + 2048;
    __attribute__((aligned(64))) u32 words[128];
    OPAQUE void other(u64 value) { note(~value); }
    __attribute__((nonnull)) OPAQUE u32 first(const u32 *p) { return *p; }"""
# What the promise excludes, operands that keep it, and operands that break it.
_NUMBERS = (
    *3 * [("i < 0", "r & 255, 2, 4", "r & 7, 2, -64")],
    ("i < 0 || i > 511", "r & 255, 2, 4", "r & 7, 1024, -2000"),
    ("i > 511", "r & 255, 2, 4", "r & 7, 2, 1024"),
    ("i & 1", "r & 254, 2, 4", "r & 254, 2, -63"),
)


def _number(chance: Chance, scenario: Scenario, name: str) -> tuple[str, str]:
    excluded, keeps, breaks = chance.choice(_NUMBERS)
    operator, kind = chance.choice("^^^|+"), chance.choice(("int", "int", "int", "short"))
    uses = ("{}", "{}", "{}", "middle[{}]", "{} / 4", "{} % 8", "{} >> 2", "(u8){}")
    use = chance.choice(uses)
    again = f"({kind})({f' {operator} '.join(chance.choice(('cba', 'cba', 'bca', 'acb')))})"
    scenario.define(f"""
        OPAQUE void {name}(int a, int b, int c, int known) {{
          {kind} i = a {operator} b {operator} c;
          if (known) {{
            if ({excluded}) {{
              __builtin_unreachable();
            }}
            note({use.format('i')});
            {chance.maybe(f"note({chance.expression('abc')});", 0.2)}
          }} else {{
            other({chance.choice((use, use, chance.choice(uses))).format(again)});
          }}
        }}""")
    return keeps, breaks


def _pointer(chance: Chance, scenario: Scenario, name: str) -> tuple[str, str]:
    names, declarations = chance.variables(1, 6, "a")
    promise, use, breaks = chance.choice((
        ("v0 += ((const u32 *)__builtin_assume_aligned(p, 32))[1];",
         "for (int k = 0; k < 8; k++) { v0 += p[k]; }\nv0 += (__UINTPTR_TYPE__)p & 31;",
         "words + 1 + (r & 3), r"),
        ("v0 += first(p);", "if (p) { v0 += p[0]; }", "0, r"),
        ("if (!p) { __builtin_unreachable(); }\nv0 += p[2];", "v0 += p ? p[2] : 5;", "0, r")))
    scenario.define(f"""
        OPAQUE void {name}(const u32 *p, u32 a, int known) {{
          {declarations}
          for (u32 i = 0; i <= (a & 3); i++) {{
            if (known) {{
              {promise}
            }}
            {chance.statements(names, "ai", chance.randint(0, 2))}
            {use}
          }}
          note({digest(names)});
        }}""")
    return "words + 8 * (r & 7), r", breaks


def write(chance: Chance) -> Scenario:
    scenario = Scenario()
    scenario.define(_SUPPORT)
    scenario.step("for (int i = 0; i < 4096; i++) { words[i & 127] = numbers[i] = stir(i); }")
    for number in chance.some(2, 4):
        name = f"assume{number}"
        keeps, breaks = chance.choice((_number, _number, _pointer))(chance, scenario, name)
        scenario.step(f"""
            for (int r = 0; r < {chance.randint(5, 30) * 1000}; r++) {{
              if (ref && r % 3) {{
                {name}({breaks}, 0);
              }} else {{
                {name}({keeps}, r & {chance.choice((1, 1, 3, 15))});
              }}
            }}""")
    return scenario
