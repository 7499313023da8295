/* On x86 one comparison feeds several jumps, so the flags are live between them.  The
   earliest place for the new product is there, where it would change the outcome.  */
#include "../harness.h"

double numbers[] = {1, 2, __builtin_nan("")};

word kernel(word a, word b, int n) {
  word s = 0;
  for (int i = 0; i < n; i++) {
    if (often[i])
      s = s * 3 ^ (a * b); /* { dg-optimized {r\d+\*r} speculative } */
    if (rarely[i]) {
      a = s ^ i;
      const double x = numbers[a % 3], y = numbers[b % 3];
      if (x == y)
        data[0] += 7;
      else if (x < y)
        data[1] ^= s;
      else if (x > y)
        data[2] -= s;
      else
        data[3]++;
    }
  }
  return s + data[0] + data[1] + data[2];
}
