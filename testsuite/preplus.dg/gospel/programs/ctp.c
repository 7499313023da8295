#include "digest.h"

KERNEL int one_definition(int a) {
  int k = 7;
  return a * k; // applies
}

KERNEL int two_definitions(int a) {
  int k = 7;
  if (a > 2)
    k = a;
  return a * k; // forbidden
}

KERNEL int in_an_address(void) {
  int i = 3;
  unsigned *p = &x[i]; // applies
  return *p;
}

int main(void) {
  for (int a = 0; a < 5; a++)
    show(one_definition(a) + two_definitions(a) + in_an_address());
}
