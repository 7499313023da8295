#include "digest.h"

KERNEL unsigned arithmetic(unsigned a, unsigned b) {
  x[0] = a * b;
  return a > 1 ? b * a : 0; // applies
}

KERNEL unsigned load(unsigned *p, float *other) {
  unsigned first = *p;
  *other = 1;
  return first + *p; // applies
}

KERNEL unsigned stored_between(unsigned *p, unsigned *q, int c) {
  unsigned first = *p;
  if (c)
    *q = 1;
  return first + *p; // forbidden
}

KERNEL unsigned stored_later_in_loop(unsigned *p, unsigned *q, int n) {
  unsigned s = *p;
  while (n--) {
    s += *p; // forbidden
    *q = s;
  }
  return s;
}

KERNEL unsigned other_arm(unsigned a, unsigned b) {
  if (a > 1)
    x[0] = a * b; // forbidden
  else
    x[1] = a * b; // forbidden
  return 0;
}

KERNEL unsigned changing(volatile unsigned *p) {
  unsigned first = *p;
  return first + *p; // forbidden
}

KERNEL void through_void(void (**p)(unsigned), void **kept) {
  void *first = *p;
  void (*second)(unsigned) = *p; // applies
  *kept = first;
  second(1);
}

int main(void) {
  float other;
  show(0);
  show(arithmetic(3, 4) + load(y, &other) + other_arm(1, 2) + changing(y));
  show(stored_between(x, x, 1));
  show(stored_later_in_loop(x, x, 5));
  through_void(&(void (*)(unsigned)){show}, &(void *){0});
}
