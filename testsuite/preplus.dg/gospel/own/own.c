#include "../programs/digest.h"

KERNEL unsigned scalars(unsigned a, unsigned b) {
  unsigned product = a * b; // sink
  unsigned part = a / 8;    // strength
  if (b > 3)
    part ^= product;
  return part + a / 7 + b * 2; // double
}

KERNEL void hot(void) {
  for (int i = 0; i < N; i++) // peel reverse
    x[i] += y[i] * i;
}

KERNEL void cold(void) {
  for (int i = 1; i < N; i++)
    x[i] += x[i - 1];
}

int main(void) {
  for (unsigned i = 0; i < 20; i++) {
    show(scalars(i * 77, i));
    RUN(hot());
  }
  RUN(cold());
}
