/* What fills a free slot overwrites no live register, passes no store to its operand, and
   loads nothing that its branch guards.  */
/* { dg-expect-on x86_64-* } */
/* { dg-options "-fno-unroll-loops -fno-tracer -fno-split-paths -fno-if-conversion -fno-tree-pre -fno-tree-loop-im -fno-unswitch-loops" } */
/* { dg-algorithms auto:machine=itanium2 auto:machine=itanium2:rtl=off auto:machine=vliw auto:machine=vliw:rtl=off } */
/* { dg-final { scan-remarks optimized {^filled free slots} } auto:machine=itanium2 } */
#include "../harness.h"

OPAQUE word guarded(word *const *table, word s, word n) {
  for (word i = 0; i < n; i++) {
    const word *p = table[i];
    s = s * s + i;
    if (p)
      s ^= (*p * *p >> 3) * 77;
  }
  return s;
}

OPAQUE word stored(word *to, const word *from, word s, word n) {
  for (word i = 0; i < n; i++) {
    if (half[i])
      s = s * s + 1;
    else
      s = s * s * 5 ^ i;
    *to = s;
    s += (*from * *from >> 3) * 77;
  }
  return s;
}

OPAQUE word shared(word a, word b, word s, word n) {
  for (word i = 0; i < n; i++) {
    s = s * s + i;
    if (half[i]) {
      data[0] += a;
      a = (b * i >> 3) * 77;
    } else {
      data[1] ^= a;
      b = (a * b >> 5) * 91 + 1;
    }
  }
  return s + a + b;
}

word kernel(word a, word b, int n) {
  static word *table[N];
  for (int i = 0; i < n; i++)
    table[i] = half[i] ? data + i : 0;
  word s = guarded(table, a, n);
  s += stored(data + 7, data + 7, b, n);
  s += shared(a, b, s, n);
  return s + data[0] + data[1];
}
