/* `shared' is read in two stretches of the loop, with a store before each.

   Speculation pays in the first.  In the second, `early' and `late' each hold 60% of the
   time, and the estimate takes them to hold together.  The value would then be at hand
   whenever `late' holds.  In fact `late' holds whenever `early' does not.  */
#include "../harness.h"

word shared;
word *volatile anywhere = &data[N];
unsigned char early[N], late[N];

__attribute__((constructor)) static void correlate(void) {
  for (int i = 0; i < N; i++) {
    early[i] = i % 5 < 3;
    late[i] = i % 5 >= 2;
  }
}

word kernel(word a, word b, int n) {
  word *p = anywhere;
  word s = a;
  for (int i = 0; i < n; i++) {
    *p = s;
    if (often[i])
      s = MIX(s, shared);
    s += b;
    if (often[n - 1 - i])
      s = MIX(s, shared);
#ifdef EDITED
    if (rarely[i])
      data[i] = s;
#endif

    *p = s + 1;
    if (early[i])
      s = MIX(s, shared);
    s += i;
    if (late[i]) {
      s ^= a;
      if (!often[i])
        s = MIX(s, shared);
    }
  }
  return s;
}
