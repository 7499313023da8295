#include "digest.h"

KERNEL unsigned even(void) {
  unsigned s = 0, previous = 0;
  for (int i = 0; i < N; i++) { // applies
    s = s * 3 + x[i] + previous;
    previous = i;
  }
  return s + previous;
}

KERNEL void odd_and_downwards(void) {
  for (unsigned i = N - 1; i > 0; i--) // applies
    x[i] += x[i + 1];
}

KERNEL unsigned branches(void) {
  unsigned a = 1, b = 2;
  for (long i = 3; i <= 90; i += 7) { // applies
    unsigned t = a;
    switch (x[i] % 5) {
    case 0:
      continue;
    case 1:
      a = b;
      break;
    case 3:
      y[i] = a;
    default:
      a += i;
    }
    b = t;
  }
  return a * 5 + b;
}

KERNEL int counter_is_read_after(void) {
  int i;
  for (i = 0; i < N - 1; i++) // forbidden
    x[i] += 1;
  return i;
}

KERNEL void unknown_bound(int n) {
  for (int i = 0; i < n; i++) // forbidden
    x[i] += 1;
}

int main(void) {
  show(0);
  show(even());
  RUN(odd_and_downwards());
  show(branches());
  show(counter_is_read_after());
  RUN(unknown_bound(7));
}
