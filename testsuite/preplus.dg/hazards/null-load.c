/* The load of *p is invariant and nearly always executed in training.
   With "ref" it is never executed and p is null.  */
/* { dg-algorithms all auto:effort=2 } */
#include <string.h>

enum { N = 200 };
static char take[N];

__attribute__((noipa)) static long sum (const long *p, int n)
{
  long s = 0;
  for (int i = 0; i < n; i++)
    if (take[i])
      s = s * 3 % 1009 + *p; /* { dg-missed "may trap" speculative } */
  return s;
}

int main (int argc, char **argv)
{
  if (argc > 1 && !strcmp (argv[1], "ref"))
    return sum (0, N) != 0;

  long v = 7, want = 0;
  for (int i = 0; i < N; i++)
    if ((take[i] = i % 16 != 0))
      want = want * 3 % 1009 + 7;
  for (int r = 0; r < 1000; r++)
    if (sum (&v, N) != want)
      return 1;
  return 0;
}
