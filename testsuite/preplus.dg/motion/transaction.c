/* A transaction may return to its start, as setjmp does, so its function is left alone.
   In the same loop without one, the quotient moves.  */
/* { dg-require-target x86_64-* } */
/* { dg-options "-fgnu-tm -fprofile-update=single -fno-tracer" } */
/* { dg-algorithms auto:effort=2 } */
/* { dg-final { scan-remarks optimized {^moved .*gimple-pre in plain,} } auto:effort=2 } */
/* { dg-final { scan-remarks missed {^atomic is left alone: a transaction} } auto:effort=2 } */
/* { dg-final { no-stats atomic gimple-pre } auto:effort=2 } */
#include "../harness.h"

word total;

#define LOOP(rare)                                                                     \
  word s = 0;                                                                          \
  for (int i = 0; i < n; i++) {                                                        \
    if (often[i])                                                                      \
      s = s * 3 + (a * 77 >> 3) / 5;                                                   \
    if (rarely[i])                                                                     \
      rare                                                                             \
  }                                                                                    \
  return s

OPAQUE word plain(word a, int n) { LOOP({ a = total += s; }); }

OPAQUE word atomic(word a, int n) {
  LOOP(__transaction_atomic {
    total += s;
    if (s % 2)
      __transaction_cancel;
    a = total;
  });
}

word kernel(word a, word b, int n) {
  const word s = plain(a, n);
  return s + atomic(b, n);
}
