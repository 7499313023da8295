"""Hot code with many live values around calls that training makes seldom or never."""

from .chance import Chance, digest
from .frame import Scenario

_SUPPORT = """
    u64 setting = 5;
    /* Uses many registers of both kinds, and changes what its callers have read. */
    OPAQUE u64 busy(u64 a, u64 b, u64 c, u64 d, u64 e, u64 f, u64 g, double x) {
      char text[64];
      cells[a & 63] ^= b;
      setting += c ^ d ^ e ^ f ^ g;
      return __builtin_snprintf(text, sizeof text, "%llu %g", a, x);
    }
    /* The compiler sees which registers this one leaves alone. */
    __attribute__((noinline, unused)) static u64 light(u64 a) { return setting += a; }
    __attribute__((cold)) OPAQUE void rare(u64 a) { setting ^= a; }
    u64 (*indirect)(u64) = stir;"""


def _call(chance: Chance, names: list[str]) -> str:
    value, target = chance.expression(names, 1), chance.choice(names)
    arguments = ", ".join(chance.choices(names, k=7))
    return chance.choice((f"{target} += busy({arguments}, real);", f"{target} ^= light({value});",
                          f"rare({value});", f"{target} += indirect({value});", f"note({value});"))


def write(chance: Chance) -> Scenario:
    scenario = Scenario()
    scenario.define(_SUPPORT)
    for number in chance.some(1, 2):
        names, declarations = chance.variables(2, chance.choice((4, 8, 18)), "a")
        body = "\n".join(f"""
            {chance.statements(names, ["a", "i", "setting"], chance.randint(1, 3))}
            {chance.maybe(f"real += (u8){chance.choice(names)};")}
            if (((a + i * {chance.constant(8)}) & mask) == {site}) {{
              {_call(chance, names)}
            }}""" for site in chance.some(1, 3))
        # Without a loop, the function saves its registers on every call.
        trips = chance.choice((1, 40, 200))
        scenario.define(f"""
            OPAQUE u64 work{number}(u32 a, u32 mask) {{
              double real = a & 255;
              {declarations}
              for (u32 i = 0; i < {trips}; i++) {{
                {body}
              }}
              return (u64)real + {digest(names)};
            }}""")
        scenario.step(f"""
            for (u32 r = 0; r < {30000 // trips}; r++) {{
              note(work{number}(stir(r), ref ? 7 : {chance.choice(("1023", "8191", "-1"))}));
            }}""")
    return scenario
