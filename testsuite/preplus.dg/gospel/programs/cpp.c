#include "digest.h"

KERNEL int copy(int a) {
  int b = a; // applies
  return b * b + 1;
}

KERNEL int swap(int a, int b, int n) {
  while (n--) {
    int t = a; // applies
    a = b;
    b = t;
  }
  return a * 10 + b;
}

KERNEL unsigned overwritten(unsigned *p) {
  unsigned old = x[0]; // forbidden
  *p = 5;
  return old;
}

int main(void) {
  show(copy(3) + swap(1, 2, 3) + swap(1, 2, 4));
  show(overwritten(x));
}
