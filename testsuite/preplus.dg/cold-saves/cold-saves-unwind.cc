// A rare call throws through a function whose saves have moved.  The caller's
// registers, and the values that the handler needs, must survive.
// { dg-expect-on x86_64-* aarch64-* }
// { dg-final { scan-remarks optimized {^candidate cold-saves wins.* in pass_on,} } auto }
#include "../harness.h"

OPAQUE void check(word x) {
  if (x % 3 == 0)
    throw x;
}

struct Counted {
  word amount;
  ~Counted() { data[0] += amount; }
};

OPAQUE word pass_on(word x, word y, word z, bool suspect) {
  if (suspect) {
    check(x);
    check(y);
  }
  return (x ^ y) * 3 + z;
}

OPAQUE word clean_up(word x, word y, word z, bool suspect) {
  const Counted counted{y};
  if (suspect)
    check(x + 1);
  return x * 5 + z;
}

word kernel(word a, word b, int n) {
  for (int i = 0; i < n; i++)
    try {
      a = pass_on(a, b, i, rarely[i]);
      b = clean_up(b, a, i, rarely[i]);
    } catch (word x) {
      a += x + b + i;
    }
  return a + b;
}
