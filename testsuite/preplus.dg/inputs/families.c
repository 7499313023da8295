/* Work for each step on GIMPLE, and for each family of auto's passes.  */
#include "../harness.h"

word total;

OPAQUE void report(void) { data[total % N] = total++; }

OPAQUE word hoisted(word s, word key, int n) {
  for (int i = 0; i < n; i++) {
    if (often[i])
      s = s * 3 + (key * 77 >> 3) / 5;
    if (rarely[i])
      key = s;
  }
  return s;
}

OPAQUE void stored(word s, int n) {
  total = s;
  for (int i = 0; i < n; i++) {
    if (rarely[i])
      report();
    total = s = s * 3 + data[i];
  }
}

OPAQUE word sunk(word a, word b, int n) {
  word s = 0;
  for (int i = 0; i < n; i++) {
    const word t = (((data[i] * a) ^ 0x5bd1) >> 3) - b;
    if (rarely[i])
      data[a % N] = s += t;
    s += i;
    if (rarely[n - 1 - i])
      data[b % N] = s ^= t;
  }
  return s;
}

OPAQUE word indexed(int n) {
  word s = 0;
  for (int i = 0; i < n; i++)
    s += data[often[i] * 7 + half[i]];
  return s;
}

word kernel(word a, word b, int n) {
  stored(a, n);
  return hoisted(a, b, n) + sunk(a, b, n) + indexed(n) + total;
}

/* Only `stress' finds this call hot.  */
#include "../inlining/stir.h"

word stir(word a, word b) { return STIR, a; }
word stirred(word a) { return stir(a, data[0]) + 1; }
