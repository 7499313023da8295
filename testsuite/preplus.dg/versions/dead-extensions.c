/* From GCC 15, an extension whose upper bits nothing reads becomes a copy that leaves them
   undefined.  The same values are also extended where those bits matter.  */
/* { dg-algorithms all auto:effort=3 } */
/* { dg-final { check-stats "all is proved" {all(.[].functions[]; .proof // "proved" | . == "proved")} } auto } */
#include "../harness.h"

static unsigned short table[1 << 16];

word kernel(word a, word b, int n) {
  word s = 0;
  unsigned char byte = a;
  short narrow = b;
  for (int i = 0; i < n; i++) {
    long low = often[i] ? narrow : byte;
    if (half[i])
      low = low * 0x10001 + (int)data[i];
    table[byte] += low;
    byte = low + (s >> 7);
    if (rarely[i])
      s += (word)narrow * byte;
    else
      s += table[(unsigned short)narrow] + ((word)byte << 40);
    narrow = (low << 3) - s;
  }
  return s + narrow;
}
