/* Functions whose code moves while a debugger watches their local variables.  With "ref"
   each runs once, briefly, and takes its rare paths often.  */
#include <stdio.h>

#define OPAQUE __attribute__((noipa))

typedef unsigned long word;

enum { N = 200 };
static unsigned char often[N], rarely[N];
static unsigned short next[N];
static int flags[N];
static word data[N], out[2];

OPAQUE word sunk(word a, word b, int n) {
  word sum = 1, product = 0;
  int i = 0;
  for (; i < n; i++) {
    product = sum * b ^ a;
    if (rarely[i])
      out[0] += product;
    else if (!often[i])
      out[1] ^= product;
    sum += i;
  }
  return sum;
}

OPAQUE word folded(const word *costs, const int *flows, word end) {
  word best = 0, at = 0;
  for (; at != end; at++)
    if (costs[at] * flows[at] > 5000)
      best += at;
  return best;
}

OPAQUE unsigned widened(unsigned first, const unsigned char *stop, unsigned mask) {
  unsigned at = first;
  while (!stop[at] && at > 1)
    at = next[at & mask];
  return at;
}

OPAQUE word hoisted(word a, word b, int n) {
  word sum = 0, key = a, product = 0;
  int i = 0;
  for (; i < n; i++) {
    if (often[i]) {
      product = key * b;
      sum = (sum ^ 0x123456789ab) * 3 + product;
    }
    if (rarely[i])
      key = sum;
  }
  return sum + product;
}

OPAQUE word absorbed(const int *table, word start, word n) {
  word sum = start, i = 0;
  int flag = 0;
  for (; i < n; i++) {
    flag = table[data[i] % 128];
    if (flag != 0)
      sum = sum * sum / start + 7;
    flag = 0;
  }
  return sum;
}

int main(int argc, char **argv) {
  const int ref = argc > 1, n = ref ? 10 : N;
  static const unsigned char never[N];
  for (int i = 0; i < N; i++) {
    often[i] = i % 10 != 3;
    rarely[i] = ref ? i % 4 == 2 : i % 100 == 50;
    next[i] = i - (i > 0);
    flags[i] = rarely[i] * (100 + i);
    data[i] = i * 37 % 128;
  }
  word digest = 0;
  for (int call = 0; call < (ref ? 1 : 200); call++) {
    digest += sunk(call + 77, call + 13, n);
    digest += folded(data, flags, ref ? 19 : n);
    digest += widened(n - 1, never, 255);
    digest += hoisted(call + 5, call + 1001, n);
    digest += absorbed(flags, call + 9, n);
  }
  printf("%lu\n", digest + out[0] + out[1]);
  return 0;
}
