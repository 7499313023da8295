#include "digest.h"

KERNEL void independent(int n) {
  for (int i = 1; i < n; i++) // applies
    for (int j = 1; j < M; j++)
      for (int k = j; k < M - 1; k++)
        cube[k][j][i] += cube[k + 1][j - 1][i - 1] + i * j + k;
}

KERNEL void against_middle(void) {
  for (int i = 1; i < M; i++) // forbidden
    for (int j = 0; j < M - 1; j++)
      for (int k = 0; k < M; k++)
        cube[i][j][k] += cube[i - 1][j + 1][k];
}

KERNEL void against_inner(void) {
  for (int i = 1; i < M; i++) // forbidden
    for (int j = 0; j < M; j++)
      for (int k = 0; k < M - 1; k++)
        cube[i][j][k] += cube[i - 1][j][k + 1];
}

int main(void) {
  RUN(independent(M));
  RUN(independent(0));
  RUN(against_middle());
  RUN(against_inner());
}
