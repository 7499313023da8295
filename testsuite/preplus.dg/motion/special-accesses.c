/* Volatile and atomic accesses, bit-fields and reversed bytes stay, and no plain access
   passes one that may order or overlap it.  */
/* { dg-options "-fno-tree-pre -fno-tree-loop-im -fno-unroll-loops" } */
/* { dg-algorithms auto:effort=2 } */
#include "../harness.h"

#define CHAIN(x) (((x) * 77 >> 3) / 5)

volatile word device;
word flag, plain, result;

struct __attribute__((scalar_storage_order("big-endian"))) {
  word value;
} reversed;

union {
  struct {
    word low : 5, high : 20;
  } bits;
  word whole;
} packed;

OPAQUE word unmoved(word s, int n) {
  for (int i = 0; i < n; i++) {
    if (often[i]) {
      s = s * 3 + CHAIN(device); /* { dg-not-optimized {gimple-pre} auto:effort=2 } */
      s = s * 3 + CHAIN(reversed.value); /* { dg-not-optimized {gimple-pre} auto:effort=2 } */
      s = s * 3 + CHAIN(plain); /* { dg-optimized {^moved .*gimple-pre} auto:effort=2 } */
    }
    device = i; /* { dg-not-optimized {gimple-stores} auto:effort=2 } */
    if (rarely[i])
      reversed.value = plain = s;
  }
  return s;
}

OPAQUE word ordered(word s, int n) {
  for (int i = 0; i < n; i++) {
    result = s; /* { dg-not-optimized {gimple-stores} auto:effort=2 } */
    __atomic_store_n(&flag, i, __ATOMIC_RELEASE);
    if (__atomic_load_n(&flag, __ATOMIC_ACQUIRE) && often[i])
      s = s * 3 + CHAIN(plain); /* { dg-not-optimized {gimple-pre} auto:effort=2 } */
  }
  return s;
}

OPAQUE word overlapping(word s, int n) {
  for (int i = 0; i < n; i++) {
    if (often[i])
      s = s * 3 + CHAIN(packed.whole);
    if (rarely[i])
      packed.bits.high = s;
  }
  for (int i = 0; i < n; i++) {
    packed.whole = s += i; /* { dg-optimized {^sank the store} auto:effort=2 } */
    if (rarely[i])
      s += packed.bits.low++;
  }
  return s;
}

word kernel(word a, word b, int n) {
  return unmoved(a, n) + ordered(b, n) + overlapping(a, n) + result;
}
