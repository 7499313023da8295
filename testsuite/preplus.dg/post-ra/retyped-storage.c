/* The storage holds an int, is read, and is then reused for a float.  The load is
   partially dead, but must not sink past the store.  */
/* { dg-final { scan-stats reuse {.evaluations_before > 0} early-post-ra } auto } */
#include <stdlib.h>

__attribute__((noipa)) int reuse(int *p, float *q, int wanted) {
  const int old = *p; /* { dg-not-optimized {sank \w+=\[} auto } */
  *q = 1.0f;
  return wanted ? old * wanted + 7 : 0;
}

int main(void) {
  void *storage = malloc(8);
  for (int i = 0; i < 100000; i++) {
    const int wanted = i % 1000 == 999;
    *(int *)storage = 5;
    if (reuse(storage, storage, wanted) != (wanted ? 12 : 0))
      abort();
  }
  return 0;
}
