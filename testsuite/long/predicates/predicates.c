/* Gupta, Berson and Fang's Figure 1, with three values that must pass the join: a
   chain, a load that may fault, and a product that may raise a floating-point flag.  */
#include <stdio.h>

typedef unsigned long word;

enum { N = 200 };
unsigned char rarely[N];
word data[N + 1];
double reals[N];
unsigned table[N] = {3, 1, 4, 1, 5, 9};

#define FIGURE_1(name, type, value, other)                                             \
  __attribute__((noipa)) word name(word a, const unsigned *p, double r, int n) {       \
    type sum = 0;                                                                      \
    for (int i = 0; i < n; i++) {                                                      \
      type x;                                                                          \
      if (i & 7) {                                                                     \
        data[i] = a;                                                                   \
        x = value;                                                                     \
      } else {                                                                         \
        x = other;                                                                     \
      }                                                                                \
      if (rarely[i]) {                                                                 \
        sum += x;                                                                      \
        data[N] = a++;                                                                 \
        r += 1;                                                                        \
        p++;                                                                           \
      }                                                                                \
    }                                                                                  \
    return (long)sum;                                                                  \
  }

FIGURE_1(chain, word, (a ^ i) >> 13, data[i + 1]++)
FIGURE_1(load, word, *p, data[i + 1]++)
FIGURE_1(product, double, r *r, reals[i]++)

int main(int argc, char **argv) {
  const int ref = argc > 1;
  for (int i = 0; i < N; i++)
    rarely[i] = ref ? i % 3 == 0 : i % 100 == 50;
  word digest = 0;
  for (word i = 1; i < N; i++)
    digest = digest * 31 + chain(i << 20, 0, 0, N) + load(i, table, 0, N) +
             product(i, 0, (long)i, N);
  /* The one iteration reads `x', and must not load it.  */
  if (ref)
    digest += load(0, 0, 0, 1);
  printf("%lu\n", digest);
  return 0;
}
