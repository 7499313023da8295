/* Usage: STEPS.  A workload whose macros plant faults. */
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "tiny.h"

__attribute__((noipa)) static unsigned long walk(long steps)
{
  unsigned long sum = 0;
  for (long i = 0; i < steps; i++) {
    sum += i % 7 ? i * FACTOR : sum / 3;
#ifdef SLOW
    __asm__ volatile("nop");
#endif
  }
  return sum;
}

int main(int argc, char **argv)
{
  unsigned long sum = walk(atol(argv[1]));
#ifdef WRONG
  sum++;
#endif
#ifdef HANG
  pause();
#endif
#ifdef CRASH
  abort();
#endif
#ifdef NO_PROFILE
  _exit(0);
#endif
#ifdef TO_FILE
  freopen("answer", "w", stdout);
#endif
  printf("%lu\n", sum);
  return 0;
}
