/* A vector may be loaded from any address, but an operand in memory must be aligned.  */
/* { dg-require-target x86_64-* } */
/* { dg-options "-fno-unroll-loops" } */
/* { dg-algorithms auto } */
/* { dg-final { scan-stats total {.transformations == 0} operands } auto } */
#include "../harness.h"

typedef int lanes __attribute__((vector_size(16)));
typedef lanes loose __attribute__((aligned(1), may_alias));

OPAQUE int total(const char *bytes, const char *end) {
  lanes sum = {0};
  for (; bytes != end; bytes++)
    sum = (sum << 1) - *(const loose *)bytes;
  return sum[0] ^ sum[3];
}

word kernel(word a, word b, int n) { return total((char *)data, (char *)data + n) + a + b; }
