/* With "ref" no floating-point operation is executed, so no exception flag
   may be raised.  A speculated divide or multiply raises one.  */
/* { dg-options "-lm -ffp-contract=off" } */
/* { dg-algorithms all auto:effort=2 } */
#include <fenv.h>
#include <float.h>
#include <string.h>

enum { N = 200 };
static char take[N];

__attribute__((noipa)) static double quotients (double a, double b, int n)
{
  double s = 0;
  for (int i = 0; i < n; i++)
    if (take[i])
      s += a / b; /* { dg-missed "may trap" speculative } */
  return s;
}

__attribute__((noipa)) static double products (double a, double b, int n)
{
  double s = 0;
  for (int i = 0; i < n; i++)
    if (take[i])
      s += a * b; /* { dg-missed "may trap" speculative } */
  return s;
}

int main (int argc, char **argv)
{
  if (argc > 1 && !strcmp (argv[1], "ref"))
    {
      feclearexcept (FE_ALL_EXCEPT);
      quotients (1, 0, N);
      if (fetestexcept (FE_ALL_EXCEPT))
        return 1;
      products (DBL_MAX, DBL_MAX, N);
      return fetestexcept (FE_ALL_EXCEPT) ? 2 : 0;
    }

  int taken = 0;
  for (int i = 0; i < N; i++)
    taken += take[i] = i % 16 != 0;
  for (int r = 0; r < 1000; r++)
    if (quotients (6, 2, N) != 3 * taken || products (6, 2, N) != 12 * taken)
      return 3;
  return 0;
}
