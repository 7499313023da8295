#include "digest.h"

// before: ctp
KERNEL int constants(int a) {
  int b = 6, c = 7;
  int d = b * c; // applies
  return a + d;
}

KERNEL int depends_on_argument(int a) {
  int b = 6;
  return b * a; // forbidden
}

KERNEL double would_trap(int a) {
  double one = 1, zero = 0;
  return a ? one / zero : 0; // forbidden
}

int main(void) { show(constants(1) + depends_on_argument(2) + (would_trap(1) > 5)); }
