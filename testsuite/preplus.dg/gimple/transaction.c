/* A transaction may return to its start, as setjmp does, so its function is left alone.  */
/* { dg-require-target x86_64-* } */
/* { dg-options "-fgnu-tm -fprofile-update=single" } */
/* { dg-algorithms auto } */
/* { dg-final { no-stats kernel gimple-pre } auto } */
#include "../harness.h"

word total;

word kernel(word a, word b, int n) {
  word s = 0;
  for (int i = 0; i < n; i++) {
    if (often[i])
      s = s * 3 + (a * 77 >> 3) / 5;
    if (rarely[i])
      __transaction_atomic {
        total += s;
        if (s % 2)
          __transaction_cancel;
        a = total;
      }
  }
  return s + total + b;
}
