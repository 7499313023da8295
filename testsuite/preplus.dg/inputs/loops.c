/* Two hot functions with something to move, and one that training does not reach.  */
#include "../harness.h"
#include "loop.h"

DEFINE_LOOP(first, a * b)
DEFINE_LOOP(second, (a - b) >> 2)
DEFINE_LOOP(untrained, a * b + 1)

word kernel(word a, word b, int n) {
#ifdef EDITED
  if (a == 12345)
    puts("a change to the flow graph");
#endif
  return first(a, b, n) + second(a, b, n) + (rarely[0] ? untrained(a, b, n) : 0);
}
