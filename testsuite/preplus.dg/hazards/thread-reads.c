/* Each way to read the thread pointer after a possible change of thread is noticed.  */
/* { dg-require-target x86_64-* } */
/* { dg-algorithms auto } */
/* { dg-final { scan-remarks missed {in by_builtin: it uses thread-local} } auto:stress=1 } */
/* { dg-final { scan-remarks missed {in after_asm: it uses thread-local} } auto:stress=1 } */
/* { dg-final { scan-remarks missed {in as_result: it uses thread-local} } auto:stress=1 } */
/* { dg-final { scan-remarks missed {in as_choice: it uses thread-local} } auto:stress=1 } */
/* { dg-final { scan-remarks missed {in as_value: it uses thread-local} } auto:stress=1 } */
/* { dg-final { scan-remarks missed {in by_offset: it uses thread-local} } auto:stress=1 } */
#include "../harness.h"

struct big {
  word parts[4];
};

__thread word slots[4], *cursor;
__thread struct big result;
__thread long double wide;

OPAQUE void yield(void) {}
OPAQUE struct big make(void) { return (struct big){{1, 2, 3, 4}}; }

OPAQUE void *by_builtin(void) {
  yield();
  return __builtin_thread_pointer();
}

OPAQUE word after_asm(word i) {
  __asm__ volatile("" ::: "memory");
  return slots[i];
}

OPAQUE void as_result(void) { result = make(); }

OPAQUE word *as_choice(word i) {
  if (i == 0)
    return 0;
  yield();
  return slots;
}

OPAQUE void as_value(void) {
  yield();
  cursor = slots;
}

OPAQUE long double by_offset(void) {
  yield();
  return wide;
}

word kernel(word a, word b, int n) {
  as_result();
  as_value();
  return !by_builtin() + after_asm(a % 4) + !as_choice(b % 2) + by_offset() + n;
}
