"""A warning from the parser on the first line, and warnings from late passes far down the file.

The compiler keeps the file open in between, and reads on to quote each line. No message here
depends on the code that is generated.
"""

from .chance import Chance, digest
from .frame import Scenario

_EARLY = ("void early(void) { int unused; }", "int early(int a, int b) { return a && b || a; }",
          "void early(int a) { a + 1; }")


def write(chance: Chance) -> Scenario:
    # The check of indentation would read the whole file before any late pass runs.
    scenario = Scenario(head=f"{chance.choice(_EARLY)}\n",
                        flags=["-Wstack-usage=65536", "-Wno-misleading-indentation"])
    scenario.define("""
        OPAQUE void rare(volatile u64 *p) { *p += 1; }
        __attribute__((warning("is called"))) OPAQUE void noticed(void) { total++; }""")
    for number in chance.some(1, 3):
        scenario.define(f"/* {'.' * 90} */\n" * chance.randint(90, 400))
        names, declarations = chance.variables(1, 6, "a")
        # Its stack usage "might be unbounded", whatever the size of the frame.
        scenario.define(f"""
            OPAQUE u64 work{number}(u64 a, u64 b, u64 size) {{
              volatile u64 room[size];
              {declarations}
              room[0] = 0;
              {chance.statements(names, "ab", chance.randint(0, 2))}
              if (a % {chance.choice((1024, 4096))} == ref) {{
                rare(room);
                {chance.maybe("noticed();", 0.3)}
              }}
              return a * b + room[0] + {digest(names)};
            }}""")
        scenario.step(f"""
            for (u32 r = 0; r < {chance.randint(30, 100) * 1000}; r++) {{
              note(work{number}(r, {chance.constant()}, 1 + (r & 7)));
            }}""")
    return scenario
