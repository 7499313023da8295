/* Integers of odd widths, which wrap at those widths; the widest fit no register, and
   Gospel sees them before GCC takes them apart.  */
/* { dg-require-since 14 } */
/* { dg-require-target x86_64-* } */
/* { dg-algorithms all auto:effort=3 off:gospel=ctp,cpp,cfo,cse,icm,lur,dce off:gospel=bmp,smi,crc,uns,fus,inx } */
/* { dg-final { check-stats "all is proved" {all(.[].functions[]; .proof // "proved" | . == "proved")} } auto } */
#include "../harness.h"

typedef unsigned _BitInt(7) small;
typedef signed _BitInt(37) odd;
typedef unsigned _BitInt(128) pair;
typedef unsigned _BitInt(300) huge;

static odd total;

word kernel(word a, word b, int n) {
  const huge one = 1;
  huge wide = one << 250;
  pair middle = b;
  small step = a;
  word s = 0;
  for (int i = 0; i < n; i++) {
    step += 3;
    const int index = (signed _BitInt(7))step;
    s += data[index + 64] + data[step];
    if (often[i]) {
      s = s * 3 ^ (word)((pair)a * middle >> 40);
      total = (odd)(s >> 30) / 2 + (odd)(b & 0xffff);
    }
    if (rarely[i]) {
      middle = middle * middle + s;
      wide = wide * 3 + (one << 200) + s;
    }
  }
  for (huge k = one << 130; k < (one << 130) + 8; k++)
    s += (word)((wide + k) >> 128);
  for (small k = 120; k != 4; k++)
    s = s * 5 + data[k];
  return s + total;
}
