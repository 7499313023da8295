/* The operand changes more often than the sum is used, so speculation would lose.
   MC-PRE-comp moves even an isolated computation, but no further than its block.  */
/* { dg-final { scan-remarks optimized {\+.*count 400\), 1 inserted \(count 400\)} } mcpre-comp } */
#include "../harness.h"

word kernel(word a, word b, int n) {
  word s = 0;
  for (int i = 0; i < n; i++) {
    if (rarely[i])
      s = s * 3 ^ (a + b); /* { dg-missed {\+.*no placement is cheaper \(count 400\)} lcm mcpre } */
    if (often[i])
      a = s + i;
  }
  return s;
}
