/* Each `x' is read on a rare path alone, and the first sinks there.  Something on the way
   changes what the others read.  */
/* { dg-algorithms resource pde } */
/* { dg-options "-fno-unroll-loops -fno-tracer -fno-tree-sink" } */
#include "../harness.h"

#include <sys/mman.h>

#define PASSING(name, value, obstacle)                                                 \
  OPAQUE word name(word *p, word *q, word a, int i) {                                  \
    const word x = value;                                                              \
    if (half[i])                                                                       \
      obstacle;                                                                        \
    return rarely[i] ? MIX(a, x) : a;                                                  \
  }

OPAQUE void touch(word *q) { ++*q; }

PASSING(reading, *p, a += *q * 5) /* { dg-optimized {^sank r\d+=\[} pde resource:machine=unlimited } */
PASSING(store, *p, ++*q) /* { dg-not-optimized ^sank pde } */
PASSING(retyping, *p, *(float *)q = 1) /* { dg-not-optimized ^sank pde } */
PASSING(call, *p, touch(q)) /* { dg-not-optimized ^sank pde } */
PASSING(unmapping, *p, munmap(q, sizeof *q)) /* { dg-not-optimized ^sank pde } */

word kernel(word a, word b, int n) {
  word s = 0;
  for (int i = 0; i < n; i++) {
    word *p = &data[i];
    s += reading(p, p, a, i) + store(p, p, a, i) + call(p, p, a, i);
  }
  for (int i = 45; i < 55; i++) {
    word *page = mmap(0, sizeof *page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    *page = b;
    s += retyping(page, page, a, i);
    *page = a;
    s += unmapping(page, page, a, i);
    munmap(page, sizeof *page);
  }
  return s;
}
