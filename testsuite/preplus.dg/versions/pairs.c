/* From GCC 14 on, a structure of two words is put together by shifts and masks of 128
   bits, which fold away where one half is read.  */
/* { dg-require-target x86_64-* } */
/* { dg-algorithms auto } */
/* { dg-final { check-stats "all is proved" {all(.[].functions[]; .proof // "proved" | . == "proved")} } auto auto:stress=1 } */
#include "../harness.h"

struct value {
  word tag, payload;
};

static struct value stack[2];

OPAQUE static struct value combine(struct value x, struct value y) {
  return (struct value){x.tag + y.tag, x.payload * 3 ^ y.payload};
}

word kernel(word a, word b, int n) {
  struct value sum = {a, b};
  for (int i = 0; i < n; i++) {
    const struct value next = {9, data[i]};
    const unsigned __int128 both = (unsigned __int128)data[i + 1] << 64 | a;
    if (often[i])
      sum = combine(sum, next);
    else
      stack[i & 1] = combine((struct value){both, both >> 64}, next);
  }
  return sum.tag + sum.payload + stack[1].payload;
}
