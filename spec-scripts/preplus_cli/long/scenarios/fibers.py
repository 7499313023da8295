"""Thread-local data in a fiber, which in the test run comes back from calls on other threads.

Stock GCC may keep a thread's address across such a call too. The program checks itself, so that no
wrong output is taken for the right one, and is skipped if stock's build fails that check as well.
"""

from .chance import Chance, digest
from .frame import Scenario

# Without an attribute, GCC chooses.
_MODELS = ("", "", *(f'__attribute__((tls_model("{model}")))' for model in (
    "local-exec", "initial-exec", "local-dynamic", "global-dynamic")))
_SUPPORT = """
    static __thread u64 expected;
    static ucontext_t fiber, *home;
    static char stack[1 << 18];
    static int yields, period, done;
    OPAQUE void expect(u64 value) { expected += value; }
    OPAQUE void add(u64 *p, u64 value) { *p += value; expected += value; }
    OPAQUE void yield(void) {
      if (ref && ++yields % period == 0) {
        swapcontext(&fiber, home);
      }
    }
    /* Runs the fiber until it yields, and checks what it did to this thread's data. */
    OPAQUE void *resume(void *unused) {
      ucontext_t here;
      home = &here;
      swapcontext(&here, &fiber);
      u64 sum = counter;
      for (int i = 0; i < 8; i++) {
        sum += slots[i];
      }
      wrong |= sum != expected;
      note(sum);
      return unused;
    }"""


def _access(chance: Chance, names: list[str]) -> str:
    place = chance.choice(("counter", "counter", f"slots[{chance.randrange(8)}]", "slots[i & 7]"))
    value = chance.choice(("1", "i", chance.expression(names, 1)))
    access = chance.choice((*5 * [f"add(&{place}, {value});"],
                            f"{place} += {value};\nexpect({value});"))
    # Stock GCC moves less out of a branch, however likely that is.
    guard = chance.choice(("mask >> (i & 1) & 1", "mask >> (i & 3) & 1", "(i & 15) != mask - 8"))
    return f"if ({guard}) {{\n{access}\n}}"


def write(chance: Chance) -> Scenario:
    scenario = Scenario(flags=["-pthread", *chance.flags("-fPIC", odds=0.2)])
    scenario.include("pthread.h", "ucontext.h")
    for declarator in ("counter", "slots[8]"):
        scenario.define(f"{chance.maybe('static')} __thread u64 {declarator} "
                        f"{chance.choice(_MODELS)};")
    scenario.define(_SUPPORT)
    names, declarations = chance.variables(1, chance.choice((1, 2, 8)), "n")
    body = [_access(chance, names), chance.maybe(_access(chance, names), 0.2),
            chance.statements(names, "i", chance.choice((0, 0, 1, 3)))]
    body.insert(chance.randint(0, 3), chance.choice((*4 * ["yield();"], "if (i & 3) { yield(); }")))
    loop = "\n".join(body)
    scenario.define(f"""
        OPAQUE u64 work(int mask, int n) {{
          {declarations}
          for (int i = 0; i < n; i++) {{
            {loop}
          }}
          return {digest(names)};
        }}
        static void run(void) {{
          for (int r = 0; r < {chance.randint(200, 500)}; r++) {{
            note(work(15, {chance.randint(50, 200)}));
          }}
          done = 1;
          setcontext(home);
        }}""")
    scenario.step(f"""
        period = {chance.randint(2000, 5000)};
        getcontext(&fiber);
        fiber.uc_stack.ss_sp = stack;
        fiber.uc_stack.ss_size = sizeof stack;
        makecontext(&fiber, run, 0);
        for (int leg = 0; !done && !wrong; leg++) {{
          pthread_t thread;
          if (leg % 2 == 0) {{
            resume(0);
          }} else if (pthread_create(&thread, 0, resume, 0) || pthread_join(thread, 0)) {{
            wrong = 1;
          }}
        }}""")
    # Otherwise, on aarch64 stock GCC nearly always takes the thread pointer out of the loop.
    scenario.flags += chance.flags("-fno-move-loop-invariants")
    return scenario
