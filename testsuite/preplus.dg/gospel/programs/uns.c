#include "digest.h"

KERNEL unsigned invariant(int c, int n) {
  unsigned s = 0;
  int i;
  for (i = 0; i < n; i++) {
    if (c > 2) // applies
      s += x[i];
    else
      for (int j = 0; j < M; j++)
        s ^= grid[j][i % M]++;
  }
  return s + i;
}

KERNEL void varies(int c, int n) {
  for (int i = 0; i < n; i++)
    if (c > 2) // forbidden
      c = x[i]++ % 9;
}

KERNEL void may_be_undefined(int known, int n) {
  int c;
  if (known)
    c = x[0];
  for (int i = 0; i < n; i++)
    if (known * i > 0)
      if (c > 2) // forbidden
        y[i]++;
}

int main(void) {
  for (int c = 0; c < 5; c++) {
    show(invariant(c, c * 20));
    RUN(varies(c, N));
    RUN(may_be_undefined(c, N));
  }
}
