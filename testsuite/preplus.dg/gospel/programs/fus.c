#include "digest.h"

#include <stdlib.h>

KERNEL unsigned forwards(int n) {
  unsigned s = 0;
  for (int i = 1; i < n; i++) // applies
    s += x[i] *= 3;
  for (int j = 1; j < n; j++)
    y[j] += x[j] + x[j - 1];
  for (int k = 1; k < n; k++)
    y[k] ^= k;
  return s;
}

KERNEL void reads_ahead(int n) {
  for (int i = 0; i < n; i++) // forbidden
    x[i] *= 3;
  for (int i = 0; i < n; i++)
    y[i] += x[i + 1];
}

KERNEL void overwrites_ahead(int n) {
  for (int i = 0; i < n; i++) // forbidden
    y[i] += x[i];
  for (int i = 0; i < n; i++)
    x[i + 1] = i;
}

KERNEL void needs_total(int n) {
  unsigned s = 0;
  for (int i = 0; i < n; i++) // forbidden
    s += x[i];
  for (int i = 0; i < n; i++)
    y[i] += s;
}

KERNEL void may_overlap(unsigned *p, unsigned *q, int n) {
  for (int i = 0; i < n; i++) // forbidden
    p[i] *= 3;
  for (int i = 0; i < n; i++)
    q[i] += 1;
}

KERNEL void leave_at(int i) {
  if (i == 3)
    exit(0);
}

KERNEL void may_not_return(int n, unsigned zero) {
  for (int i = 0; i < n; i++) // forbidden
    leave_at(i);
  for (int i = 0; i < n; i++)
    y[i] /= zero;
}

KERNEL void pointer_and_index(void) {
  for (char *p = (char *)1; p < (char *)65; p++) // forbidden
    ;
  for (int i = 1; i < 65; i++)
    x[i] = 1;
}

int main(void) {
  show(0);
  show(forwards(N) + forwards(0));
  RUN(reads_ahead(N));
  RUN(overwrites_ahead(N));
  RUN(needs_total(N));
  RUN(may_overlap(x, x + 1, N));
  may_not_return(N, 0);
}
