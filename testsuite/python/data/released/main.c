/* Usage: STEPS */
#include <stdio.h>
#include <stdlib.h>

unsigned long mix(unsigned long a, unsigned long b, long steps);

int main(int argc, char **argv)
{
  printf("%lu\n", mix(3, 5, argc > 1 ? atol(argv[1]) : 100000));
  return 0;
}
