/* A copy would show the checks a size and a constant, of which they now know nothing.  The
   first would stop the program, and the second the build.  */
/* { dg-options "-U_FORTIFY_SOURCE -D_FORTIFY_SOURCE=2 -fno-ipa-cp" } */
/* { dg-algorithms auto } */
#include "../harness.h"
#include "stir.h"

extern void out_of_range(void) __attribute__((error("constant out of range")));

word print(word a, word b, char *text) { return STIR, a + snprintf(text, 64, "%lu", b % 9); }

word checked(word a, word b, int n) {
  if (__builtin_constant_p(n) && n > 100)
    out_of_range();
  return STIR, a + n;
}

word kernel(word a, word b, int n) {
  char text[8];
  for (int i = 0; i < n; i++) {
    a += print(a, b, text) + text[0]; /* { dg-missed {could come out differently} auto } */
    b += checked(a, b, 200);          /* { dg-missed {could come out differently} auto } */
  }
  return a + b;
}
