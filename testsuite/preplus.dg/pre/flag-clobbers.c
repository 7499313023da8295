/* On x86 these clobber the flags, so stock GCC's PRE never moves them.  */
#include "../harness.h"

word kernel(word a, word b, int n) {
  word s = 0;
  for (int i = 0; i < n; i++) {
    if (often[i]) {
      s = s * 3 ^ (a - b);   /* { dg-optimized {r\d+-r} speculative } */
      s = s * 3 ^ (a * b);   /* { dg-optimized {r\d+\*r} speculative } */
      s = s * 3 + (a & b);   /* { dg-optimized {r\d+&r} speculative } */
      s = s * 3 ^ (a >> 3);  /* { dg-optimized {>>0x3} speculative } */
      s = s * 3 ^ -a;        /* { dg-optimized {moved -r} speculative } */
    }
    if (rarely[i])
      a = s;
  }
  return s;
}
