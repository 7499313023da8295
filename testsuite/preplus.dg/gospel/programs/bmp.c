#include "digest.h"

#include <limits.h>

KERNEL void nest(void) {
  for (int i = 0; i < M; i++)           // applies
    for (unsigned j = M - 1; j > 0; j--) // applies
      grid[i][j] += grid[i][j - 1] + i;
}

KERNEL int counter_is_read_after(void) {
  int i;
  for (i = 0; i < N; i++) // forbidden
    x[i] += 1;
  return i;
}

KERNEL void would_overflow(void) {
  for (int i = INT_MAX - 9; i < INT_MAX; i++) // forbidden
    x[INT_MAX - i] += i;
}

int main(void) {
  RUN(nest());
  show(counter_is_read_after());
  RUN(would_overflow());
}
