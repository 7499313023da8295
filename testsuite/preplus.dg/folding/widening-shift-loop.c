/* A value that is shifted round a loop stays narrow, so that nothing is refuted.  */
/* { dg-algorithms auto } */
/* { dg-final { scan-stats kernel {.proof != "refuted"} widening } auto } */
#include "../harness.h"

static unsigned short chances[512];
static unsigned char prices[128];

word kernel(word a, word b, int n) {
  for (int i = 0; i < n; i++) {
    unsigned symbol = (data[i] & 255) + 256;
    chances[i] = a + i;
    prices[i % 128] = b;
    do {
      const unsigned bit = symbol & 1;
      symbol >>= 1;
      a += prices[((chances[symbol] ^ -bit) & 2047) >> 4];
    } while (symbol != 1);
  }
  return a;
}
