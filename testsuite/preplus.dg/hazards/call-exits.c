/* Every path in the flow graph reaches the division, so moving it up does
   not look speculative.  With "ref" the call before it ends the program.  */
/* { dg-algorithms all auto:effort=2 } */
#include <stdlib.h>
#include <string.h>

__attribute__((noipa)) static void leave_if_zero (int d)
{
  if (d == 0)
    exit (0);
}

__attribute__((noipa)) static long quotients (int a, int d, int n)
{
  long s = 0;
  do
    {
      leave_if_zero (d);
      s += a / d; /* { dg-missed "may trap" speculative } */
    }
  while (--n);
  return s;
}

int main (int argc, char **argv)
{
  if (argc > 1 && !strcmp (argv[1], "ref"))
    {
      quotients (5000, 0, 200);
      return 1;
    }

  for (int d = 3; d < 1003; d++)
    if (quotients (5000, d, 200) != 200L * (5000 / d))
      return 2;
  return 0;
}
