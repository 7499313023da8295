/* The divisor is provably non-zero, yet the division can still trap:
   "ref" passes INT_MIN and -1 and never divides.  */
/* { dg-algorithms all auto:effort=2 } */
#include <limits.h>
#include <string.h>

enum { N = 200 };
static char take[N];

__attribute__((noipa)) static long quotients (int a, int d, int n)
{
  long s = 0;
  if (d == 0)
    return -1;
  for (int i = 0; i < n; i++)
    if (take[i])
      s += a / d; /* { dg-missed "may trap" speculative } */
  return s;
}

int main (int argc, char **argv)
{
  if (argc > 1 && !strcmp (argv[1], "ref"))
    return quotients (INT_MIN, -1, N) != 0;

  long taken = 0;
  for (int i = 0; i < N; i++)
    taken += take[i] = i % 16 != 0;
  for (int d = 3; d < 1003; d++)
    if (quotients (5000, d, N) != taken * (5000 / d))
      return 1;
  return 0;
}
