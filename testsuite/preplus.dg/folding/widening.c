/* Each index arrives in a register, where extending it takes an instruction, and from
   then on is loaded, which extends it for nothing.  */
/* { dg-require-target x86_64-* } */
/* { dg-options "-fno-unroll-loops -fno-peel-loops" } */
/* { dg-final { scan-remarks optimized {^widened r\d+ .* in follow_unsigned,} } auto } */
/* { dg-final { scan-remarks optimized {^widened r\d+ .* in follow_signed,} } auto } */
/* { dg-final { scan-assembler-times follow_unsigned {movl\s+%e\w+, %e} 1 } auto gcc<15 } */
/* { dg-final { scan-assembler-times follow_unsigned {andl.*\n\s+movzwl.*\n\s+cmpb} 1 } auto } */
#include "../harness.h"

static unsigned short next[N];
static int step[N];

OPAQUE unsigned follow_unsigned(unsigned at, const unsigned char *stop, unsigned mask) {
  while (!stop[at] && at > 1)
    at = next[at & mask];
  return at;
}

/* The indices are negative, and one of the two kinds of reader ignores the sign.  */
OPAQUE word follow_signed(int at, const int *end, int last) {
  word s = 0;
  do {
    s += (unsigned)at;
    at = end[at];
  } while (at != last);
  return s;
}

word kernel(word a, word b, int n) {
  for (int i = 0; i < n; i++) {
    next[i] = i - (i > 0);
    step[i] = i - N + 1;
  }
  /* The upper halves of the arguments' registers are not extensions.  */
  const word first = a << 32 | (n - 1 - a % 3);
  return follow_unsigned(first, rarely, 255) +
         follow_signed(b << 32 | (unsigned)-n, step + N, 0);
}
