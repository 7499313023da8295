/* An instruction that only one function may use is moved there, and only there.  */
/* { dg-require-target x86_64-*-* } */
/* { dg-final { scan-remarks optimized {moved popcount.* in with_popcnt} } speculative } */
/* { dg-final { scan-assembler-times before {\tpopcnt} 0 } all } */
/* { dg-final { scan-assembler-times after {\tpopcnt} 0 } all } */
#include "../harness.h"
#include "../inputs/loop.h"

DEFINE_LOOP(before, __builtin_popcountl(a))
__attribute__((target("popcnt"))) DEFINE_LOOP(with_popcnt, __builtin_popcountl(a))
DEFINE_LOOP(after, __builtin_popcountl(a))

word kernel(word a, word b, int n) {
  return before(a, b, n) + with_popcnt(a, b, n) + after(a, b, n);
}
