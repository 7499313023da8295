/* Flags are read for each function, not once for the unit.  */
/* { dg-final { scan-stats plain {removed > 30000} } speculative } */
/* { dg-final { scan-stats at_o3 {removed > 30000} } speculative } */
/* { dg-final { scan-stats with_gcse {removed > 30000} } speculative:-fno-gcse } */
/* { dg-final { no-stats plain } all:-fno-gcse } */
/* { dg-final { no-stats without_gcse } all } */
/* { dg-final { no-stats at_o0 } all } */
#include "../harness.h"
#include "../inputs/loop.h"

DEFINE_LOOP(plain, a * b)
__attribute__((optimize("no-gcse"))) DEFINE_LOOP(without_gcse, a * b)
__attribute__((optimize("gcse"))) DEFINE_LOOP(with_gcse, a * b)
__attribute__((optimize("O0"))) DEFINE_LOOP(at_o0, a * b)
__attribute__((optimize("O3"))) DEFINE_LOOP(at_o3, a * b)

word kernel(word a, word b, int n) {
  return plain(a, b, n) + without_gcse(a, b, n) + with_gcse(a, b, n) + at_o0(a, b, n) +
         at_o3(a, b, n);
}
