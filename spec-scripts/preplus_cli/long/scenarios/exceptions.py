"""C++ exceptions out of hot loops, through destructors and handlers that use the loops' values."""

from .chance import Chance, digest
from .frame import Scenario

_SUPPORT = """
    struct Failure { u64 value; };
    struct Worse : Failure {};
    struct Watch {
      const u64 &seen;
      ~Watch() { total += seen; }
    };
    OPAQUE u64 checked(u64 value, bool fails) {
      if (fails && value % 3 == 0) { throw Worse{{value}}; }
      if (fails) { throw Failure{value}; }
      return value;
    }"""


def _risky(chance: Chance, names: list[str], depth: int) -> str:
    def work() -> str:
        return chance.statements(names, ["a", "i", "sum"], chance.randint(0, 2))

    value, fails = chance.expression(names), f"i == stop + {chance.randrange(4)}"
    if depth == 0:
        return chance.choice((f"sum += checked({value}, {fails});",
                              f"if ({fails}) {{ sum += checked({value}, true); }}",
                              f"if ({fails}) {{ throw Failure{{{value}}}; }}"))
    inner = f"{work()}\n{_risky(chance, names, depth - 1)}\nsum ^= {value};\n{work()}"
    if chance.random() < 0.4:
        return f"{{\nWatch watch{depth}{{sum}};\n{inner}\n}}"
    return f"""
        try {{
          {inner}
        }} catch (const {chance.choice(("Failure", "Worse"))} &failure) {{
          sum += failure.value + {value};
          {work()}
          {chance.choice(("", "", "continue;", "break;", "throw;"))}
        }}"""


def write(chance: Chance) -> Scenario:
    scenario = Scenario(language="c++", flags=chance.flags("-fnon-call-exceptions", odds=0.3))
    scenario.define(_SUPPORT)
    for number in chance.some(1, 2):
        names, declarations = chance.variables(1, 12, "a")
        scenario.define(f"""
            {chance.choice(("OPAQUE", "static"))} u64 work{number}(u32 a, u32 stop) {{
              u64 sum = 0;
              {declarations}
              for (u32 i = 0; i < {chance.randint(40, 150)}; i++) {{
                {_risky(chance, names, chance.randint(1, 3))}
              }}
              return sum + {digest(names)};
            }}""")
        held, holding = chance.variables(1, 8, "same(r)")
        scenario.step(f"""
            for (u32 r = 0; r < 300; r++) {{
              {holding}
              bool fails = ref ? r % 4 != 0 : {chance.choice(("false", "r % 64 == 1"))};
              try {{
                note(work{number}(stir(r), fails ? r % 37 : 1000));
              }} catch (const Failure &failure) {{
                note(failure.value);
              }}
              note({digest(held)});
            }}""")
    return scenario
