/* While arguments are pushed, one address from the stack pointer names different spill
   slots.  Motion must not take two such loads for one, or the validator would refute it.  */
#include "../harness.h"
OPAQUE word seven(word a, word b, word c, word d, word e, word f, word g) {
  return a + b + c + d + e + f + g;
}
OPAQUE word nine(word a, word b, word c, word d, word e, word f, word g, word h,
                 word i) {
  return a ^ b ^ c ^ d ^ e ^ f ^ g ^ h ^ i;
}
word kernel(word a, word b, int n) {
  word c = data[1], d = data[2], e = data[3], f = data[4], g = data[5], h = data[6],
       j = data[7], k = data[8], s = 0;
  for (int i = 0; i < n; i++) {
    if (half[i]) {
      s += seven(a, b, c, d, e, f, g);
      c ^= s;
      h += k;
    }
    if (often[i]) {
      s += nine(k, j, h, g, f, e, d, c, b);
      e += s;
      j += a;
    }
    if (rarely[i]) {
      s += seven(h, g, f, e, d, c, k);
      g -= s;
      f ^= j;
      d += h;
      k++;
    }
  }
  return s + c + d + e + f + g + h + j + k;
}
