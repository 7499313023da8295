/* A threaded interpreter, whose handlers would run out of stack if one of their calls
   became an ordinary one.  Each has a cold call, and a store that is dead on the hot
   path; one has a loop with a store to promote.  */
/* { dg-require-since 15 } */
/* GCC counts such calls wrongly.  */
/* { dg-options "-fprofile-correction" } */
/* { dg-algorithms all auto:effort=3 auto:-fno-optimize-sibling-calls off:gospel=cse,icm,lur,dce } */
/* { dg-final { scan-assembler-times add {call\s+\*} 0 } all auto:effort=3 } */
/* { dg-final { scan-assembler-times repeat {call\s+\*} 0 } all auto:effort=3 } */
/* { dg-final { scan-remarks missed {left alone: .* musttail} } off:gospel=dce } */
#include "../harness.h"

typedef word handler(word s, word a, int i, int left);
static handler *handlers[3];
static word last;

OPAQUE static word slowly(word s) { return s % 1000003 + last; }

#define NEXT(s)                                                                        \
  if (left == 0)                                                                       \
    return s;                                                                          \
  i = i == N - 1 ? 0 : i + 1;                                                          \
  __attribute__((musttail)) return handlers[half[i] + rarely[i]](s, a, i, left - 1)

OPAQUE static word add(word s, word a, int i, int left) {
  last = s * a;
  if (!often[i])
    s += slowly(s) + a * i;
  last = s;
  NEXT(s + data[i]);
}

OPAQUE static word repeat(word s, word a, int i, int left) {
  for (int k = 0; k < (i & 7); k++)
    if (often[k])
      last += s * a + k;
  NEXT(s ^ last);
}

OPAQUE static word reduce(word s, word a, int i, int left) {
  s = slowly(s);
  NEXT(s);
}

word kernel(word a, word b, int n) {
  handlers[0] = add;
  handlers[1] = repeat;
  handlers[2] = reduce;
  return add(b, a, 0, a == 1 ? 5000 * n : n);
}
