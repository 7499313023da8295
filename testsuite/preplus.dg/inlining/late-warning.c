/* Once `fetch' is part of `kernel', GCC finds an index out of bounds on a path that cannot
   run.  Stock GCC builds this under -Werror, and so must we.  */
/* { dg-options "-Wall -Werror" } */
/* { dg-algorithms auto } */
#include "../harness.h"
#include "stir.h"

word fetch(word a, word b, const word *table, const volatile int *is_long) {
  STIR;
  return *is_long ? table[9] : a + table[1];
}

word kernel(word a, word b, int n) {
  static volatile int is_long;
  for (int i = 0; i < n; i++) {
    const word pair[2] = {a, data[i]};
    a += fetch(a, b, pair, &is_long); /* { dg-optimized {^inlined fetch} auto } */
  }
  return a;
}
