/* Gupta, Berson and Fang's Figures 1 and 2, with the paper's numbers for the blocks.
   BUSY is a mask of the blocks that hold a multiplication of their own.  */
#include "../harness.h"

volatile word trace;
#define BLOCK(number) (trace = BUSY >> number & 1 ? c * trace : c)

/* In each 20 calls, 16 take 1-3-7-8-10, and the other paths run once or never.  */
#define VIA_3 (i % 20 < 16)
#define VIA_4 (i % 2)
#define VIA_8 (i % 20 < 18)

OPAQUE word hoisting(word a, word b, word c, int i) {
  word s = 1;
  if (VIA_3) {
    s = MIX(s, a * b);
  } else {
    BLOCK(2);
    if (VIA_4)
      s = MIX(c, a * b);
    else
      BLOCK(5);
    BLOCK(6);
  }
  trace = s;
  if (VIA_8)
    s ^= a * b;
  return s;
}

/* The same graph, from 10 to 1.  */
OPAQUE word sinking(word a, word b, word c, int i) {
  word x;
  if (VIA_8) {
    trace = 8;
    x = a * b;
  } else {
    x = trace;
  }
  trace = 7;
  if (!VIA_3) {
    BLOCK(6);
    if (!VIA_4) {
      BLOCK(5);
      trace = x;
    }
  }
  return trace;
}

word kernel(word a, word b, int n) {
  word s = 0;
  for (int i = 0; i < n; i++)
    s += hoisting(a, b, s, i) + sinking(a, b, s, i);
  return s;
}
