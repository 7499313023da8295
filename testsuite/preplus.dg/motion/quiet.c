/* Speculation reads a variable before it is set, and sinking reads a pointer after
   free.  Neither the warnings nor the sanitizers may report that.  */
/* { dg-options "-Wall -Wextra -Wno-unused-parameter" } */
/* { dg-algorithms auto:effort=2 auto:effort=2:-O3 } */
/* { dg-final { scan-remarks optimized {^moved .*gimple-pre in late,} } auto:effort=2 } */
/* { dg-final { scan-remarks optimized {^sank .*gimple-sink in freed,} } auto:effort=2 } */
/* { dg-final { scan-remarks optimized {gimple-pre in late,} } auto:effort=2:-fsanitize=undefined } */
/* { dg-final { no-stats late gimple-pre } auto:effort=2:-fsanitize=address } */
#include <stdlib.h>

#include "../harness.h"

OPAQUE void set(word *p, word value) { *p = value; }

OPAQUE word late(word s, int n) {
  word value;
  for (int i = 0; i < n; i++) {
    if (i == 0 || rarely[i])
      set(&value, s);
    if (often[i])
      s = s * 3 + (value * 77 >> 3) / 5;
  }
  return s;
}

OPAQUE word freed(word s, int i) {
  char *p = malloc(8), *q = p;
  __asm__("" : "+r"(q));
  word distance = ((word)(p - q) + s) * 77 / 5 / 13 % 1001;
  if (rarely[i])
    set(&data[0], distance);
  free(p);
  if (rarely[N - 1 - i])
    set(&data[1], distance);
  return s + 1;
}

word kernel(word a, word b, int n) {
  for (int i = 0; i < n; i++)
    b = freed(b, i);
  return late(a, n) + b + data[0] + data[1];
}
