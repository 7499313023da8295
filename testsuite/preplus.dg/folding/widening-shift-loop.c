/* A value that is shifted round a loop stays narrow, so that nothing is refuted.  */
/* { dg-algorithms auto } */
/* { dg-final { scan-stats price_of {.proof != "refuted"} widening } auto } */
#include "../harness.h"

static unsigned short chances[512];
static unsigned char prices[128];

OPAQUE unsigned price_of(const unsigned short *odds, unsigned symbol) {
  unsigned price = 0;
  symbol += 256;
  do {
    const unsigned bit = symbol & 1;
    symbol >>= 1;
    price += prices[(odds[symbol] ^ (-bit & 2047)) >> 4];
  } while (symbol != 1);
  return price;
}

word kernel(word a, word b, int n) {
  for (int i = 0; i < n; i++) {
    chances[i] = (a + i) & 2047;
    prices[i % 128] = b;
    a += price_of(chances, data[i] & 255);
  }
  return a;
}
