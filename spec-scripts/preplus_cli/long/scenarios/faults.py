"""Faults that become C++ exceptions, in loops that run without their function's prologue.

The callers hold values in call-saved registers, which the unwinder must hand back to them. Some
loops never return, so that no such register looks live in them; training leaves those by a trap.
"""

from .chance import Chance
from .frame import Scenario

_SUPPORT = """
    struct Node { Node *next; unsigned long key; };
    struct Fault {};
    static Node nodes[20000];
    static volatile unsigned long hash;
    static sigjmp_buf out;
    OPAQUE void verify(unsigned long held, u64 seed) { wrong |= held != (unsigned long)stir(seed); }
    static void on_fault(int) { throw Fault(); }
    static void on_trap(int) { siglongjmp(out, 1); }
    static void handle(int number, void (*handler)(int)) {
      struct sigaction action = {};
      action.sa_handler = handler;
      action.sa_flags = SA_NODEFER;
      sigaction(number, &action, nullptr);
    }"""


def _walk(chance: Chance, name: str) -> str:
    def wide() -> str:
        return f"(unsigned long){chance.constant(chance.choice((63, 63, 63, 31)))}"

    mixing = "\n".join(f"h = (h {chance.choice('^+')} p->key) * {wide()} + {wide()};"
                       for _ in chance.some(1, 3))
    calls = " + ".join(f"same(v + {number})" for number in chance.some(2, 5))
    return f"""
        OPAQUE u64 {name}(Node *p, unsigned long v) {{
          if (v) {{
            return {calls} + v;
          }}
          for (unsigned long h = {chance.randrange(3)}; p->key; p = p->next) {{
            {mixing}
            {chance.maybe(f"if ((h & 15) == 0) {{ h += {chance.expression('h', 1)}; }}", 0.2)}
            hash = h {chance.choice('^+|')} {wide()};
          }}
          {chance.choice((*3 * ["__builtin_trap();"], "return hash;"))}
        }}"""


def write(chance: Chance) -> Scenario:
    scenario = Scenario(language="c++", flags=[
        "-fnon-call-exceptions", "-fprofile-correction",
        # These leave more to be moved after registers are allocated.
        *chance.flags("-fno-move-loop-invariants", "-fno-unroll-loops", odds=0.7)])
    scenario.include("setjmp.h", "signal.h")
    scenario.define(_SUPPORT)
    scenario.step(f"""
        for (int i = 0; i < 19999; i++) {{
          nodes[i] = {{&nodes[i + 1], (unsigned long)stir(i) | 1}};
        }}
        if (ref) {{
          nodes[{chance.randrange(19999)}].next = nullptr;
        }}
        handle(SIGSEGV, on_fault);
        handle(SIGILL, on_trap);
        handle(SIGTRAP, on_trap);""")
    for number in chance.some(1, 3):
        held = [f"v{index}" for index in chance.some(3, 10)]
        first = chance.randrange(1000)
        before = "\n".join(f"unsigned long {name} = stir({seed});"
                           for seed, name in enumerate(held, first))
        after = "\n".join(f"verify({name}, {seed});" for seed, name in enumerate(held, first))
        scenario.define(_walk(chance, f"walk{number}"))
        scenario.define(f"""
            OPAQUE void survive{number}(void) {{
              {before}
              try {{
                note(walk{number}(nodes, 0));
              }} catch (Fault &) {{
                {chance.maybe(f"note({chance.expression(held)});")}
              }}
              {after}
            }}""")
        scenario.step(f"""
            note(walk{number}(nullptr, 7));
            if (!sigsetjmp(out, 1)) {{
              survive{number}();
            }}
            /* GCC may move the load that faults across the last store. */
            note(ref ? 0 : hash);""")
    return scenario
