/* The call that -pg adds, and a return by unwinding, use registers that no insn shows.  */
/* { dg-require-target x86_64-* } */
/* { dg-algorithms auto } */
/* { dg-final { scan-remarks missed {^kernel is left alone: the call that -pg adds} } auto:-pg } */
/* { dg-final { scan-remarks missed {^unwind is left alone: a return by unwinding} } auto:stress=1 } */
#include "../harness.h"

void unwind(long offset, void *handler) { __builtin_eh_return(offset, handler); }

word kernel(word a, word b, int n) {
  for (int i = 0; i < n; i++)
    a = a * 3 ^ b;
  return a;
}
