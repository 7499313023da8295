#include "digest.h"

KERNEL unsigned noisy(unsigned a) { return x[1] = a; }

KERNEL unsigned chain(unsigned a) {
  unsigned b = a * 3;    // applies
  unsigned c = b + x[2]; // applies
  unsigned d = a ^ 5;    // forbidden
  unsigned e = noisy(a); // forbidden
  return d;
}

int main(void) { show(chain(4)); }
