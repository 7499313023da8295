// A store is written back before a call that throws, for the handler here and for the
// caller's.  No load runs on the way to a handler.
// { dg-options "-fno-tree-loop-im -fno-unroll-loops" }
// { dg-algorithms auto:effort=2 auto:effort=2:-fnon-call-exceptions }
#include "../harness.h"

word total, scale = 3;

OPAQUE void inspect(word s) {
  scale += total;
  if (s % 512 < 3)
    throw s;
}

OPAQUE word caught_here(word s, int n) {
  total = s;
  for (int i = 0; i < n; i++) {
    try {
      if (rarely[i])
        inspect(s);
    } catch (word thrown) {
      s ^= thrown + total;
    }
    total = s += i; // { dg-optimized {^sank the store} auto:effort=2 }
  }
  return s;
}

OPAQUE word passed_on(word s, int n) {
  for (int i = 0; i < n; i++) {
    if (often[i])
      s = s * 3 +
          (scale * 77 >> 3) / 5; // { dg-optimized {^moved .*gimple-pre} auto:effort=2 }
    total = s;
    if (rarely[i])
      inspect(s);
  }
  return s;
}

word kernel(word a, word b, int n) {
  try {
    return passed_on(caught_here(a, n) + b, n) + total;
  } catch (word) {
    return total;
  }
}
