/* An interpreter.  With "ref" it also meets codes that have no handler, which leave each
   copy of the dispatch for the cold section.  The x87 holds a value throughout.  */
/* { dg-require-target x86_64-* } */
/* { dg-algorithms auto auto:-fno-pie:-no-pie auto:-fcf-protection=full auto:-fchecking=2 } */
/* { dg-final { scan-remarks optimized {^copied the dispatch of a switch} } auto auto:-fno-pie:-no-pie } */
/* { dg-final { scan-stats kernel {.transformations > 2 and .proof == "proved"} dispatch } auto } */
/* { dg-final { no-stats kernel dispatch } auto:-fcf-protection=full:-mcet-switch } */
#include "../harness.h"

static unsigned char code[N + 1];

word kernel(word a, word b, int n) {
  for (int i = 0; i < n; i++)
    code[i] = rarely[i] && !often[i] ? 200 : i == 50 && b % 8 == 0 ? 7 : data[i] % 7;
  code[n] = 8;
  long double real = 1;
  for (const unsigned char *pc = code;;)
    switch (*pc++) {
    case 0: a += b; break;
    case 1: b ^= a >> 3; break;
    case 2: a = a * 5 + *pc; break;
    case 3: data[N] += b; break;
    case 4: b -= data[a % 64]; break;
    case 5: real = real / 2 + (a & 7); break;
    case 6: if (a & 1) b++; else a = ~a; break;
    case 7: a = a << 1 | b >> 63; break;
    case 8: return a + b + (word)real;
    default: a = printf("%.0s", (const char *)pc) + b;
    }
}
