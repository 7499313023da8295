/* A callee that keeps no register, in a cold block of a loop that has constants to hoist
   and values to save.  */
/* { dg-require-since 14 } */
/* { dg-require-target x86_64-* } */
/* { dg-options "-fno-move-loop-invariants" } */
/* { dg-algorithms all auto:effort=3 } */
/* { dg-final { check-stats "all is proved" {all(.[].functions[]; .proof // "proved" | . == "proved")} } auto } */
#include "../harness.h"

OPAQUE __attribute__((no_callee_saved_registers)) static word wreck(word s) {
  __asm__ volatile("xor %%ebx, %%ebx; xor %%r12d, %%r12d; xor %%r13d, %%r13d;"
                   "xor %%r14d, %%r14d; xor %%r15d, %%r15d"
                   :
                   :
                   : "rbx", "r12", "r13", "r14", "r15", "cc");
  return s % 1000003;
}

word kernel(word a, word b, int n) {
  word s = 0;
  for (int i = 0; i < n; i++) {
    s = (s ^ data[i]) * 0x123456789abcdef1 + 0x0fedcba987654321;
    if (often[i])
      s += a * b;
    if (rarely[i])
      a = wreck(s);
  }
  return s;
}
