/* An asm that is not volatile passes every test for traps, but is never speculated.  */
#include "../harness.h"

word kernel(word a, word b, int n) {
  word s = b;
  for (int i = 0; i < n; i++) {
    if (often[i]) {
      word copy;
      __asm__("" : "=r"(copy) : "0"(a)); /* { dg-missed "it is an asm" safe } */
      s = s * 3 ^ copy;
    }
    if (rarely[i])
      a = s;
  }
  return s;
}
