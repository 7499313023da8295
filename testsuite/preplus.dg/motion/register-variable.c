/* A function with a register variable is left alone.  In the same loop without one, the
   quotient moves.  */
/* { dg-require-target x86_64-* } */
/* { dg-options "-fno-tracer" } */
/* { dg-algorithms auto:effort=2 } */
/* { dg-final { scan-remarks optimized {^moved .*gimple-pre in plain,} } auto:effort=2 } */
/* { dg-final { scan-remarks missed {^pinned is left alone: .* register variable} } auto:effort=2 } */
/* { dg-final { no-stats pinned gimple-pre } auto:effort=2 } */
#include "../harness.h"

#define LOOP(variable)                                                                 \
  word s = 0;                                                                          \
  for (int i = 0; i < n; i++) {                                                        \
    variable = s;                                                                      \
    __asm__("" : "+r"(held));                                                          \
    s = held;                                                                          \
    if (often[i])                                                                      \
      s = s * 3 + (a * 77 >> 3) / 5;                                                   \
    if (rarely[i])                                                                     \
      a = s + b;                                                                       \
  }                                                                                    \
  return s

OPAQUE word plain(word a, word b, int n) { LOOP(word held); }

OPAQUE word pinned(word a, word b, int n) { LOOP(register word held __asm__("si")); }

word kernel(word a, word b, int n) { return plain(a, b, n) + pinned(b, a, n); }
