#include "digest.h"

KERNEL unsigned long_loop(void) {
  unsigned s = 0;
  for (int i = 1; i < N; i += 2) // applies
    s = s * 3 + (x[i] += x[i + 2]);
  return s;
}

KERNEL void recurrence(void) {
  for (int i = 1; i < N; i++) // forbidden
    x[i] += x[i - 1];
}

/* Pointers have no minimum.  */
KERNEL void fixed_addresses(void) {
  for (char *p = (char *)4096; p < (char *)8192; p++) // forbidden
    *p = 0;
}

int main(void) {
  show(0);
  show(long_loop());
  RUN(recurrence());
}
