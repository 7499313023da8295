/* Under its guard x * 5 is at most 75.  If it is hoisted with that range
   still attached and reused after the loop, the last test folds to false.
   The flags stop GCC's own passes from moving it first.  */
/* { dg-options "-fno-tree-loop-im -fno-tree-pre -fno-code-hoisting -fno-unswitch-loops" } */
/* { dg-algorithms all auto:effort=2 } */
#include <string.h>

enum { N = 200 };
static unsigned char limit[N];
static unsigned total;

__attribute__((noipa)) static int is_large (unsigned x, int n)
{
  unsigned s = 0;
  int i = 0;
  do
    if (x < (limit[i] & 15u) + 1)
      s = (s ^ i) + x * 5; /* { dg-optimized "moved" speculative } */
  while (++i < n);
  total = s;
  return x * 5 > 1000;
}

int main (int argc, char **argv)
{
  unsigned want = 0;
  for (int i = 0; i < N; i++)
    if ((limit[i] = i % 16 ? 15 : 0))
      want = (want ^ i) + 15;

  if (argc > 1 && !strcmp (argv[1], "ref"))
    return !is_large (4000, N) || total != 0;

  for (int r = 0; r < 1000; r++)
    if (is_large (3, N) || total != want)
      return 1;
  return 0;
}
