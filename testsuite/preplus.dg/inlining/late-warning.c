/* Once `fetch' is part of `kernel', GCC finds an index out of bounds on a path that cannot
   run, and a string without its end.  Stock GCC builds this under -Werror, and so must we.  */
/* { dg-options "-Wall -Werror -U_FORTIFY_SOURCE -fno-ipa-cp" } */
/* { dg-algorithms auto } */
#include "../harness.h"
#include "stir.h"

#include <string.h>

char label[8];

word put(word a, word b, const char *text, size_t size) {
  strncpy(label, text, size);
  return STIR, a;
}

word fetch(word a, word b, const word *table, const volatile int *is_long) {
  STIR;
  return *is_long ? table[9] : a + table[1];
}

word kernel(word a, word b, int n) {
  static volatile int is_long;
  for (int i = 0; i < n; i++) {
    const word pair[2] = {a, data[i]};
    a += fetch(a, b, pair, &is_long); /* { dg-optimized {^inlined fetch} auto } */
    b += put(a, b, "abcd", 4); /* { dg-optimized {^inlined put} auto } */
  }
  return a;
}
