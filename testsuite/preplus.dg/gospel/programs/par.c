#include "digest.h"

/* At -O2, GCC alone leaves a loop of unknown length scalar.  */
KERNEL void independent(unsigned *restrict p, unsigned *restrict q, int n) {
  for (int i = 0; i < n; i++) // applies
    p[i] = p[i] * 3 + q[i];
}

KERNEL void rows(int n) {
  for (int i = 0; i < n; i++)   // applies
    for (int j = 1; j < M; j++) // forbidden
      grid[i][j] += grid[i][j - 1];
}

KERNEL void may_overlap(unsigned *p, unsigned *q, int n) {
  for (int i = 0; i < n; i++) // forbidden
    p[i] += q[i];
}

static inline __attribute__((always_inline)) void step(unsigned *restrict to,
                                                       unsigned *restrict from) {
  *to += *from;
}

/* The pointers differ within each call, but not from one call to the next.  */
KERNEL void inlined_restrict(unsigned *p, unsigned *q, int n) {
  for (int i = 0; i < n; i++) // forbidden
    step(p + i, q + i);
}

KERNEL void index_wraps(int n) {
  static unsigned table[256];
  for (int i = 0; i < n; i++) // forbidden
    table[(unsigned char)(i * 128)] += i;
  x[0] = table[0];
}

KERNEL void half_steps(char *p, int n) {
  typedef unsigned __attribute__((may_alias, aligned(1))) loose;
  for (int i = 0; i < n; i++) // forbidden
    *(loose *)(p + 2 * i) += 1000;
}

int main(void) {
  RUN(independent(x, y, N - 1));
  RUN(rows(M));
  RUN(may_overlap(x + 1, x, N));
  RUN(inlined_restrict(x + 1, x, N));
  RUN(index_wraps(N));
  RUN(half_steps((char *)x, N));
}
