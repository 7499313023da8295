/* The pointer has been followed on every path, but a store of another type may have
   taken its bytes since.  What a speculated load then finds there is no address.  */
/* { dg-expect-on x86_64-* aarch64-* } */
/* { dg-options "-fno-code-hoisting" } */
/* { dg-algorithms auto:effort=2 } */
#include <stdlib.h>

#include "../harness.h"

struct link {
  unsigned char *to;
};

OPAQUE word follow(struct link *p, double *same, int is_link, int side, int n) {
  word s = side ? *p->to * 3 : data[*p->to % N];
  if (!is_link)
    *same = 1.5;
  const word k = __builtin_bswap64(s);
  for (int i = 0; i < n; i++)
    if (often[i] & is_link)
      s = s * 3 + (*p->to * k >> 3) / 5; /* { dg-optimized {^moved .*gimple-pre} auto:effort=2 } */
  return s;
}

word kernel(word a, word b, int n) {
  struct link *p = malloc(sizeof(double));
  p->to = &half[a % N];
  word s = follow(p, (double *)p, !rarely[b % N], a & 1, n);
  free(p);
  return s;
}
