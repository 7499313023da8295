/* GCC 16 merges the calls that find a thread-local variable, and puts the one that is left
   among code that has moved.  A descriptor's call looks like any other instruction.  */
/* { dg-require-target x86_64-* } */
/* { dg-options "-fPIC -fno-move-loop-invariants" } */
/* { dg-algorithms all auto:effort=3 auto:-mtls-dialect=gnu2 auto:stress=1:-mtls-dialect=gnu2 } */
/* { dg-final { check-stats "all is proved" {all(.[].functions[]; .proof // "proved" | . == "proved")} } auto } */
#include "../harness.h"

__thread word total;
static __thread word counts[8], last;

word kernel(word a, word b, int n) {
  word s = 0;
  for (int i = 0; i < n; i++) {
    s = (s ^ data[i]) * 0x123456789abcdef1 + (s < a);
    if (often[i])
      total += a * b;
    if (half[i])
      s += counts[s & 7]++;
    if (rarely[i])
      a = total + last, last = s;
  }
  return s + total;
}
