"""Hot loops that are left by longjmp, which training does seldom or never."""

from .chance import Chance, digest
from .frame import Scenario


def write(chance: Chance) -> Scenario:
    scenario = Scenario(flags=["-fprofile-correction"])
    scenario.include("setjmp.h")
    buffer, mark, leave = chance.choice((
        ("jmp_buf out", "setjmp(out)", "longjmp(out, 1)"),
        ("sigjmp_buf out", "sigsetjmp(out, 0)", "siglongjmp(out, 1)"),
        ("void *out[5]", "__builtin_setjmp(out)", "__builtin_longjmp(out, 1)")))
    scenario.define(f"""
        static {buffer};
        u64 progress;
        OPAQUE void leave_if(int condition) {{
          if (condition) {{ {leave}; }}
        }}""")
    for number in chance.some(1, 2):
        names, declarations = chance.variables(1, 10, "a")
        held, holding = chance.variables(1, 8, "same(a)")
        check = chance.choice(("leave_if(i == stop);", "if (i >= stop) { leave_if(1); }"))
        scenario.define(f"""
            {chance.choice(("OPAQUE", "static"))} u64 work{number}(u32 a, u32 stop, u32 d) {{
              {declarations}
              for (u32 i = 0; i < {chance.randint(20, 100)}; i++) {{
                {chance.statements(names, "ai", chance.randint(1, 3))}
                progress += {chance.expression(names)};
                {check}
                {chance.maybe("v0 += a / d;")}
                {chance.maybe("progress = v0;")}
                {chance.statements(names, "ai", chance.randint(0, 2))}
              }}
              return {digest(names)};
            }}
            OPAQUE u64 guard{number}(u32 a, u32 stop) {{
              {holding}
              volatile u64 changed = {chance.expression(held)};
              if ({mark}) {{
                return changed + progress + {digest(held)};
              }}
              changed += {chance.expression(held)};
              changed += work{number}(a, stop, stop);
              return changed ^ {chance.expression(held)};
            }}""")
        scenario.step(f"""
            for (u32 r = 0; r < 500; r++) {{
              int leaves = ref ? r % 4 != 0 : {chance.choice(("0", "r % 64 == 1"))};
              note(guard{number}(stir(r), leaves ? r % 19 : 1000));
            }}""")
    return scenario
