#include "digest.h"

static unsigned scale = 3;

KERNEL void arithmetic(int a, int b, int n) {
  for (int i = 0; i < n; i++)
    if (a < 1000) {
      int t = a * b;      // applies
      unsigned u = scale; // applies
      x[i] += t + u;
    }
}

KERNEL unsigned certain_load(unsigned *p) {
  unsigned s = 0;
  for (int i = 0; i < N; i++) {
    unsigned t = *p; // applies
    s = s * 3 + t;
  }
  return s;
}

KERNEL unsigned stored(unsigned *p, int n) {
  unsigned s = 0;
  for (int i = 0; i < N; i++) {
    unsigned t = *p; // forbidden
    x[i] = s += t;
  }
  return s;
}

KERNEL unsigned may_trap(unsigned *p, unsigned a, unsigned d, int n) {
  unsigned s = 0;
  for (int i = 0; i < n; i++) {
    unsigned t = *p;    // forbidden
    unsigned u = a / d; // forbidden
    s += t + u;
  }
  return s;
}

int main(void) {
  scale += x[0];
  RUN(arithmetic(5, 6, N));
  RUN(arithmetic(1 << 30, 6, N));
  show(certain_load(y));
  show(stored(x + 5, N));
  show(may_trap(0, 1, 0, 0) + may_trap(x, 7, 2, 3));
}
