/* One comparison feeds two jumps, so the flags are live on the edge between them.  An
   insertion there, which random counts make attractive, would change the second.  */
#include "../harness.h"

word kernel(word a, word b, int n) {
  word s = 0;
  for (int i = 0; i < n; i++) {
    if (rarely[i])
      a = s % 1000;
    switch (data[i]) {
    case 10:
      s += 7;
      break;
    case 50:
      a++;
      break;
    case 90:
      s ^= 5;
      break;
    default:
      s = s * 3 ^ (a * b); /* { dg-optimized {r\d+\*r} speculative } */
    }
  }
  return s;
}
