/* An invariant quotient and remainder; with "ref" the divisor is zero and
   neither is executed.  */
/* { dg-algorithms all auto:effort=2 } */
#include <string.h>

enum { N = 200 };
static char take[N];

__attribute__((noipa)) static long quotients (int a, int d, int n)
{
  long s = 0;
  for (int i = 0; i < n; i++)
    if (take[i])
      s += a / d; /* { dg-missed "may trap" speculative } */
  return s;
}

__attribute__((noipa)) static unsigned long
remainders (unsigned long a, unsigned long d, int n)
{
  unsigned long s = 0;
  for (int i = 0; i < n; i++)
    if (take[i])
      s += a % d; /* { dg-missed "may trap" speculative } */
  return s;
}

int main (int argc, char **argv)
{
  if (argc > 1 && !strcmp (argv[1], "ref"))
    return quotients (100, 0, N) != 0 || remainders (100, 0, N) != 0;

  long taken = 0;
  for (int i = 0; i < N; i++)
    taken += take[i] = i % 16 != 0;
  /* The divisor varies, so that value profiling cannot specialise it.  */
  for (int d = 3; d < 1003; d++)
    if (quotients (5000, d, N) != taken * (5000 / d)
        || remainders (5000, d, N) != (unsigned long) taken * (5000 % d))
      return 1;
  return 0;
}
