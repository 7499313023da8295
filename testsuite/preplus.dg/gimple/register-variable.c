/* A function with a register variable is left alone.  */
/* { dg-require-target x86_64-* } */
/* { dg-algorithms auto } */
/* { dg-final { no-stats kernel gimple-pre } auto } */
#include "../harness.h"

word kernel(word a, word b, int n) {
  word s = 0;
  for (int i = 0; i < n; i++) {
    register word fixed __asm__("si") = s;
    __asm__("" : "+r"(fixed));
    s = fixed;
    if (often[i])
      s = s * 3 + (a * 77 >> 3) / 5;
    if (rarely[i])
      a = s + b;
  }
  return s;
}
