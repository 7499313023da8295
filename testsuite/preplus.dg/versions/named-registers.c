/* An operand that names its register takes no other, and no copy may be propagated into
   it.  The statements read those registers by name.  */
/* { dg-require-since 16 } */
/* { dg-require-target x86_64-* } */
/* { dg-algorithms all auto:effort=3 } */
/* { dg-final { check-stats "all is proved" {all(.[].functions[]; .proof // "proved" | . == "proved")} } auto } */
#include "../harness.h"

OPAQUE static word slowly(word s) { return s % 1000003; }

word kernel(word a, word b, int n) {
  word s = 0;
  for (int i = 0; i < n; i++) {
    const word product = a * b;
    word sum;
    if (often[i]) {
      __asm__("lea (%%rsi,%%r9), %%rbx" : "={rbx}"(sum) : "{rsi}"(product), "{r9}"(s + 8));
      s = sum * 3 + data[i];
    }
    if (rarely[i])
      a = slowly(s);
    __asm__("add %%rdx, %%rcx" : "+{rcx}"(s) : "{rdx}"(b) : "cc");
  }
  return s;
}
