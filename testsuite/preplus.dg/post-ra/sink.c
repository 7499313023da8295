/* The xor is needed on two rare paths alone, so GCC's own sinking leaves it.  */
/* { dg-expect-on x86_64-* aarch64-* } */
/* { dg-options "-fno-tree-pre -fno-unroll-loops -fno-tracer" } */
/* { dg-final { scan-remarks optimized {^sank \w+=\w+\^\w+: 1 deleted.* 2 inserted} } auto:gimple=off:rtl=off } */
/* { dg-final { scan-stats kernel {removed > 35000} early-post-ra } auto:gimple=off:rtl=off } */
/* { dg-final { no-stats kernel post-ra } mcpre auto:-O1 auto:post-ra=off } */
/* { dg-final { scan-stats kernel {.evaluations_before > 35000} post-ra } auto:-fno-gcse } */
/* { dg-final { scan-remarks missed {kernel is left alone: -fno-gcse} } auto:-fno-gcse } */
#include "../harness.h"

word kernel(word a, word b, int n) {
  word s = 0;
  for (int i = 0; i < n; i++) {
    const word product = s * b ^ a;
    if (rarely[i])
      data[0] += product;
    else if (rarely[n - 1 - i])
      data[1] ^= product;
    s += i;
  }
  return s;
}
