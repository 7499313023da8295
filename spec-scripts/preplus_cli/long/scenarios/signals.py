"""Handlers that change data in the middle of a hot loop, and operations that would raise a signal
but for their guards. Only the test run has the values that the guards are there for."""

from .chance import Chance, digest
from .frame import Scenario

_SUPPORT = """
    static volatile sig_atomic_t raised;
    static sigjmp_buf out;
    static u32 *page;
    u32 scale = 3;
    static void on_signal(int number) { raised++; scale += 2; }
    static void on_last_signal(int number) { siglongjmp(out, 1); }
    OPAQUE void send(int number) { raise(number); }
    OPAQUE void protect(int access) { wrong |= mprotect(page, 4096, access); }"""
_GUARDED = (
    "if (d != 0) {{ {0} += (u32){1} / d; }}",
    "if (d != 0) {{ {0} += a % d; }}",
    "if (s != -1) {{ {0} += low / s; }}",
    "if (readable) {{ {0} += p[3] * (u64)p[3]; }}",
    "if (readable > (i & 7) / 7) {{ {0} ^= p[a & 63] + {1}; }}",
    "if (readable) {{ p[5] += {1}; }}",
)


def write(chance: Chance) -> Scenario:
    scenario = Scenario(flags=["-fprofile-correction"])
    scenario.include("setjmp.h", "signal.h", "sys/mman.h")
    scenario.define(_SUPPORT)
    scenario.step("""
        struct sigaction action = {.sa_handler = on_signal}, last = {.sa_handler = on_last_signal};
        sigaction(SIGUSR1, &action, 0);
        sigaction(SIGUSR2, &last, 0);
        page = mmap(0, 4096, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);""")
    for number in chance.some(1, 2):
        names, declarations = chance.variables(1, 10, "a")
        body = [*(form.format(chance.choice(names), chance.expression(["a", "scale"], 1))
                  for form in chance.sample(_GUARDED, chance.randint(1, 3))),
                f"v0 += raised + {chance.expression(['scale', 'a'])};",
                f"if (i == a % {chance.randint(200, 900)}) {{ send(SIGUSR1); }}",
                "if (i == stop) { note(v0); send(SIGUSR2); }",
                chance.statements(names, ["a", "i", "scale"], chance.randint(1, 3))]
        chance.shuffle(body)
        loop = "\n".join(body)
        scenario.define(f"""
            OPAQUE u64 work{number}(u32 *p, u32 readable, u32 a, u32 d, int low, int s, u32 stop) {{
              {declarations}
              for (u32 i = 0; i < {chance.randint(60, 150)}; i++) {{
                {loop}
              }}
              return {digest(names)};
            }}""")
        scenario.step(f"""
            for (volatile int r = 0; r < 200; r++) {{
              int odd = ref && r % 2;
              protect(odd ? PROT_NONE : PROT_READ | PROT_WRITE);
              if (!sigsetjmp(out, 1)) {{
                note(work{number}(page, !odd, stir(r), odd ? 0 : r + 1, -__INT_MAX__ - 1,
                                  odd ? -1 : 7, ref ? r : 1000));
              }}
            }}""")
    return scenario
