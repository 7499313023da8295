/* Each call of `step' obeys its restrict.  The load of *in moves to just after the
   store to *out of an earlier call, and the scheduler must not lift it above that.  */
/* { dg-expect-on x86_64-* i?86-* } */
/* { dg-options "-fno-pie -no-pie" } */
/* { dg-algorithms all auto:effort=2 } */
/* { dg-final { scan-remarks optimized {^moved \[`g'\]} } mcpre } */

typedef unsigned long word;

__attribute__((noipa)) void elsewhere(void) {}

static inline word step(word *restrict in, word *restrict out, word s, word d) {
  if (out) {
    elsewhere();
    *out = s * d * s + 1;
  } else if (!(s & 64))
    s += *in;
  return s;
}

word g;

#define BODY                                                                           \
  {                                                                                    \
    word s = 1;                                                                        \
    do {                                                                               \
      s = step(&g, outs[n], s, d);                                                     \
      s = s % 1000003 * 7;                                                             \
      s ^= s >> 3;                                                                     \
      s = s % 999983 * 5;                                                              \
      s ^= s >> 5;                                                                     \
      s = s % 99991 + n;                                                               \
    } while (--n);                                                                     \
    return s;                                                                          \
  }

__attribute__((noipa)) word optimised(word **outs, long n, word d) BODY
__attribute__((noipa, optimize("O0"))) word plain(word **outs, long n, word d) BODY

int main(void) {
  static word *outs[100001];
  outs[1000] = outs[10] = &g;
  g = 1;
  const word result = optimised(outs, 100000, 3);
  g = 1;
  return result != plain(outs, 100000, 3);
}
