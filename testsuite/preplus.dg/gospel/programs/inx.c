#include "digest.h"

KERNEL void independent(int n, int m) {
  for (int i = 1; i < n; i++) // applies
    for (int j = 1; j < m; j++)
      grid[j][i] += grid[j - 1][i - 1] * i + j;
}

/* With no rows, the inner bound must not be read.  */
KERNEL void bound_in_memory(unsigned (*restrict p)[M], int n, int *restrict m) {
  for (int i = 0; i < n; i++) // applies
    for (int j = 0; j < *m; j++)
      p[j][i] += i;
}

KERNEL void skewed(void) {
  for (int i = 1; i < M; i++) // forbidden
    for (int j = 0; j < M - 1; j++)
      grid[i][j] += grid[i - 1][j + 1];
}

KERNEL void triangle(void) {
  for (int i = 0; i < M; i++) // forbidden
    for (int j = i; j < M; j++)
      grid[i][j] += 1;
}

KERNEL void running_value(void) {
  for (int i = 0; i < M; i++) // forbidden
    for (int j = 0, k = 5; j < M; j++, k *= 3)
      grid[i][j] += k;
}

KERNEL void first_row(void) {
  for (int i = 0, first = 1; i < M; i++, first = 0) // forbidden
    for (int j = 0; j < M; j++)
      grid[i][j] += first;
}

KERNEL void rows_overlap(void) {
  for (int i = 0; i < 9; i++) // forbidden
    for (int j = 0; j < 9; j++)
      x[i * 8 + j] = i;
}

int main(void) {
  int m = M;
  RUN(independent(M, M - 2));
  RUN(bound_in_memory(grid, M, &m));
  RUN(bound_in_memory(grid, 0, 0));
  RUN(skewed());
  RUN(triangle());
  RUN(running_value());
  RUN(first_row());
  RUN(rows_overlap());
}
