"""Threads that share data under locks and atomics, and keep some of their own.

In the test run most of them skip a store whose target is read-only, so an invented one faults.
The result does not depend on the order in which they run.
"""

from .chance import Chance, digest
from .frame import Scenario

_LOCKS = (
    ("pthread_mutex_lock(&mutex);", "pthread_mutex_unlock(&mutex);"),
    ("while (__atomic_exchange_n(&busy, 1, __ATOMIC_ACQUIRE)) { sched_yield(); }",
     "__atomic_store_n(&busy, 0, __ATOMIC_RELEASE);"),
)


def write(chance: Chance) -> Scenario:
    scenario = Scenario(flags=["-pthread"])
    scenario.include("pthread.h", "sched.h")
    count = chance.randint(2, 4)
    lock, unlock = chance.choice(_LOCKS)
    names, declarations = chance.variables(2, 12, "id")
    read = ["i", "id"]
    scenario.define(f"""
        pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
        u32 busy, turn, events;
        u64 shared, baton, results[{count}];
        static __thread u64 own[4];
        static const u64 sealed = 1;
        OPAQUE u64 work(u32 id, u64 *target, u32 writes) {{
          {declarations}
          for (u32 i = 0; i < {chance.randint(3, 12) * 1000}; i++) {{
            {chance.statements(names, read, chance.randint(1, 4), memory=False)}
            own[{chance.choice(("0", "i & 3"))}] += {chance.expression(names)};
            if (writes >> (i & 7) & 1) {{
              *target += {chance.expression(names, 1)};
            }}
            if ((i & {chance.choice((7, 63, 1023))}) == id) {{
              {lock}
              shared += {chance.expression(names)};
              {unlock}
            }}
            {chance.maybe("__atomic_fetch_add(&events, v0, __ATOMIC_RELAXED);")}
          }}
          while (__atomic_load_n(&turn, __ATOMIC_ACQUIRE) != id) {{
            sched_yield();
          }}
          baton = baton * 31 + own[0] + own[3];
          __atomic_store_n(&turn, id + 1, __ATOMIC_RELEASE);
          return {digest(names)};
        }}
        static void *start(void *result) {{
          u64 *p = result;
          u32 id = p - results;
          u64 sum = ref && id ? work(id, (u64 *)&sealed, 0) : work(id, p, 0xfe);
          *p ^= sum;
          return 0;
        }}""")
    scenario.step(f"""
        pthread_t threads[{count}];
        for (int i = 0; i < {count}; i++) {{
          if (pthread_create(&threads[i], 0, start, &results[i])) {{
            __builtin_abort();
          }}
        }}
        for (int i = 0; i < {count}; i++) {{
          wrong |= pthread_join(threads[i], 0);
          note(results[i]);
        }}
        note(shared + baton + events);""")
    return scenario
