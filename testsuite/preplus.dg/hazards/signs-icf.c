/* GCC splits the tails off both functions and then merges them, keeping the
   ranges of the one whose guard excludes a negative index.  With "ref" the
   other passes a negative index, which must be extended by its sign.  From
   GCC 13 on, no false range reaches the pass.  */
/* { dg-expect-on x86_64-* aarch64-* } */
/* { dg-expect-since 12 } */
/* { dg-algorithms all auto:effort=2 } */
/* { dg-final { scan-remarks missed {keeps its sign: the statements do not show} } auto gcc<13 } */
#include <stdio.h>
#include <string.h>

enum { N = 1000 };
static long table[4 * N];
long *middle = table + 2 * N;
static long total;

__attribute__((noipa)) static void note (long v) { total += v; }

/* Too much to be inlined again.  */
#define FOUR(x) x; x; x; x
#define BALLAST FOUR (FOUR (FOUR (note (1); note (2))))

void forward_only (int i)
{
  if (i < 0 || i > N)
    return;
  note (middle[i ^ 5]);
  BALLAST;
}

void either_way (int i)
{
  if (i < -N || i > N)
    return;
  note (middle[i ^ 5]);
  BALLAST;
}

int main (int argc, char **argv)
{
  int sign = argc > 1 && !strcmp (argv[1], "ref") ? -1 : 1;
  long want = 0;
  for (int i = 0; i < 4 * N; i++)
    table[i] = i;
  for (int i = 0; i < 2 * N; i++)
    {
      forward_only (i);
      either_way (sign * i);
      if (i <= N)
        want += 2 * (2 * N + 192) + (i ^ 5) + (long) ((sign * i) ^ 5);
    }
  printf ("%ld\n", total);
  return total != want;
}
