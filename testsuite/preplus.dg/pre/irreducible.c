/* A loop with two entries, which GCC's loop passes do not see as one.  */
#include "../harness.h"

word kernel(word a, word b, int n) {
  word s = 0;
  int i = 0;
  if (b & 1)
    goto second;
first:
  if (often[i])
    s = s * 3 ^ (a * b); /* { dg-optimized {r\d+\*r} speculative } */
second:
  if (rarely[i])
    a = s + 1;
  if (++i < n)
    goto first;
  return s;
}
