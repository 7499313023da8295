/* The arrays that the kernels work on, and a digest of them to print.  */

#ifndef DIGEST_H
#define DIGEST_H

#include <stdio.h>

#define KERNEL __attribute__((noipa))

enum { N = 100, M = 12 };

static unsigned x[N + 4], y[N + 4], grid[M][M], cube[M][M][M];

KERNEL static unsigned mix(unsigned digest, const void *data, unsigned size) {
  for (unsigned i = 0; i < size; i++)
    digest = digest * 31 + ((const unsigned char *)data)[i];
  return digest;
}

KERNEL static void fill(void *data, unsigned size) {
  static unsigned state = 1;
  for (unsigned i = 0; i < size; i++)
    ((unsigned char *)data)[i] = (state = state * 1103515245 + 12345) >> 16;
}

/* Prints RESULT and the arrays, and fills them anew.  */
KERNEL static void show(unsigned result) {
  unsigned digest = mix(mix(0, x, sizeof x), y, sizeof y);
  digest = mix(mix(digest, grid, sizeof grid), cube, sizeof cube);
  printf("%u %u\n", result, digest);
  fill(x, sizeof x);
  fill(y, sizeof y);
  fill(grid, sizeof grid);
  fill(cube, sizeof cube);
}

#define RUN(call) (show(0), (call), show(0))

#endif
