/* The main function of most tests.  The test defines `kernel'; main calls it with
   varying arguments, and prints a digest of its results and of `data'.  The driver
   compares that with stock GCC's.  */

#ifndef HARNESS_H
#define HARNESS_H

#include <stdio.h>

#define OPAQUE __attribute__((noipa))

typedef unsigned long word;

enum { N = 200, CALLS = 200 };

/* In training, 90%, 50% and 1% of the elements are set.  With "ref" the odds change
   from call to call, from none to all, so that the cold paths run too.  */
static unsigned char often[N], half[N], rarely[N];
static word data[N + 1];

/* `n' is N, passed so that GCC does not know how often a loop runs.  */
OPAQUE word kernel(word a, word b, int n);

/* Reads VALUE twice, so that a load of it is an instruction, and no mere operand.  */
#define MIX(s, value)                                                                  \
  __extension__({                                                                      \
    const word v = (value);                                                            \
    ((s)*3 ^ v) + v;                                                                   \
  })

static unsigned random_percent(void) {
  static unsigned long long state = 1;
  state = state * 6364136223846793005ULL + 1442695040888963407ULL;
  return (state >> 33) % 100;
}

int main(int argc, char **argv) {
  const int ref = argc > 1 && argv[1][0] == 'r';
  word digest = 0;
  for (unsigned call = 0; call < CALLS; call++) {
    if (ref || call == 0)
      for (int i = 0; i < N; i++) {
        often[i] = ref ? random_percent() < call % 5 * 25 : i % 10 != 3;
        half[i] = ref ? random_percent() < call % 3 * 50 : i % 2;
        rarely[i] = ref ? random_percent() < call % 7 * 17 : i % 100 == 50;
        data[i] = random_percent();
      }
    digest = digest * 31 + kernel(call * 7 + 1, call + 3, N) + data[call % N];
  }
  printf("%lu\n", digest);
  return 0;
}

#endif
