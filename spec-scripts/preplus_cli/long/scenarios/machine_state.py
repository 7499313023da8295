"""Work under a likely branch that changes state which the RTL does not show.

The test run never takes the branch, and then looks at that state: the x87 stack that MMX shares,
the upper halves of the AVX registers, or the floating-point flags.
"""

from dataclasses import dataclass

from .chance import Chance, digest
from .frame import Scenario

_SUPPORT = r"""
    #ifdef __MMX__
    #define MMX(op, x, y) __asm__(op " %1, %0" : "+y"(x) : "y"(y))
    #define EMMS() __builtin_ia32_emms()
    #else
    #define MMX(op, x, y) ((x) ^= (y))
    #define EMMS()
    #endif
    #if defined __x86_64__ || defined __i386__
    #define AVX __attribute__((target("avx2")))
    #define HAS_AVX __builtin_cpu_supports("avx2")
    OPAQUE void clear_upper_halves(void) { __asm__ volatile("vzeroupper"); }
    OPAQUE u64 upper_halves(void) {
      u64 half[2], any = 0;
    #define READ(n) __asm__ volatile("vextractf128 $1, %%ymm" #n ", %0" : "=m"(half)); \
      any |= half[0] | half[1];
      READ(0) READ(1) READ(2) READ(3) READ(4) READ(5) READ(6) READ(7)
      return any;
    }
    #else
    #define AVX
    #define HAS_AVX 1
    #define clear_upper_halves()
    #define upper_halves() 0
    #endif
    typedef u64 Vector __attribute__((vector_size(32)));
    char take[256];
    long long pixels[256];
    Vector vectors[256];
    double reals[256];
    long double extended[256];
    OPAQUE long double half(long double x) { return x / 2; }"""


@dataclass(frozen=True)
class _State:
    work: str  # Under the branch.
    check: str = "wrong |= half(r * 2) != r;"  # After the function.
    prepare: str = ""  # Before it.
    finish: str = ""  # At its end, if the branch was ever taken.
    attribute: str = ""
    supported: str = "1"


def _mmx(chance: Chance) -> _State:
    operations = "\n".join(
        f'MMX("{chance.choice(("paddusb", "psubw", "pxor", "pmullw", "paddd"))}", p, step);'
        for _ in chance.some(1, 2))
    return _State(f"long long p = pixels[i];\n{operations}\npixels[i] = p;", finish="EMMS();")


def _x87(chance: Chance) -> _State:
    """Whole numbers, so that the precision does not matter."""
    terms = " + ".join(f"(long double)(short)(step >> {shift}) * (i + {chance.randrange(99)})"
                       for shift in chance.some(1, 9))
    return _State(f"extended[i] = {terms};",
                  "wrong |= half(r * 2) != r;\nnote((long long)extended[r & 127]);")


def _avx(chance: Chance) -> _State:
    return _State(f"vectors[i] = (vectors[i] {chance.choice('+^-')} (u64)step) + "
                  f"{chance.constant()};",
                  "wrong |= upper_halves() != 0;\nnote(vectors[r & 127][3]);",
                  "clear_upper_halves();", attribute="AVX", supported="HAS_AVX")


def _flags(chance: Chance) -> _State:
    value = chance.choice(("1 / x", "x / x", "(x + 1e300) * 1e300", "(x - 1) / (x * x)"))
    return _State(f"reals[i] = {value};",
                  "wrong |= ref && fetestexcept(FE_DIVBYZERO | FE_INVALID | FE_OVERFLOW);",
                  "feclearexcept(FE_ALL_EXCEPT);")


def write(chance: Chance) -> Scenario:
    scenario = Scenario()
    scenario.include("fenv.h")
    scenario.define(_SUPPORT)
    kind = chance.choice((_mmx, _mmx, _mmx, _x87, _avx, _flags))
    for number in chance.some(1, 1 if kind is _mmx else 3):
        state = kind(chance)
        names, declarations = chance.variables(1, chance.choice((1, 3, 10)), "n")
        scenario.define(f"""
            {state.attribute} OPAQUE u64 work{number}(int n, long long step, double x) {{
              int taken = 0;
              {declarations}
              for (int i = 0; i < n; i++) {{
                {chance.maybe("v0 = (v0 ^ (u64)step) * step + step;", 0.8)}
                {chance.statements(names, ["i", "step"], chance.randint(0, 2), memory=False)}
                if (take[i]) {{
                  {state.work}
                  taken++;
                }}
              }}
              if (taken) {{
                {state.finish}
              }}
              return taken + {digest(names)};
            }}""")
        scenario.step(f"""
            for (int i = 0; i < 256; i++) {{
              take[i] = !ref && i % {chance.choice((4, 16, 64))} != 0;
            }}
            for (int r = 0; r < 300 && {state.supported}; r++) {{
              {state.prepare}
              note(work{number}({chance.randint(128, 256)}, {chance.constant(31)}, ref ? 0 : 2));
              {state.check}
              note(pixels[r & 127]);
            }}""")
    return scenario
