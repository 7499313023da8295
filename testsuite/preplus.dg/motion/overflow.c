/* A speculated product overflows where its guard would have failed, and a speculated
   _Bool holds no truth value.  Neither may change what the loop does.  */
/* { dg-algorithms auto:effort=2 auto:effort=2:-ftrapv auto:effort=2:-O3 } */
/* { dg-final { scan-remarks optimized {^moved .*gimple-pre in scaled,} } auto:effort=2 } */
#include "../harness.h"

union cell {
  _Bool flag;
  unsigned char byte;
} cell;

OPAQUE word scaled(int x, int n) {
  word s = 0;
  for (int i = 0; i < n; i++) {
    if (often[i] && x < 1000)
      s = s * 3 + (x * 2000000 >> 3) / 7;
    if (rarely[i])
      x = s % 4 ? 0x7fffff00 + i : i;
  }
  return s + x;
}

OPAQUE word flagged(word s, int is_flag, int n) {
  for (int i = 0; i < n; i++) {
    if (often[i] && is_flag)
      s = s * 3 + (cell.flag * 1001UL >> 2) / 3;
    else if (half[i])
      s += cell.byte;
    if (rarely[i]) {
      is_flag = s % 8 != 0;
      cell.byte = is_flag ? s >> 4 & 1 : 200;
    }
  }
  return s;
}

word kernel(word a, word b, int n) {
  cell.byte = 1;
  return scaled(a % 999, n) + flagged(b, 1, n);
}
