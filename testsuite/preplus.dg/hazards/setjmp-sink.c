/* `before' is used only after the second return of setjmp, which training
   never sees.  Sunk there, it would be computed from the updated x.  */
/* { dg-algorithms all auto:effort=2 } */
/* { dg-final { scan-remarks missed "nothing moves in run: setjmp" } safe } */
#include <setjmp.h>
#include <string.h>

static jmp_buf env;
static long last;

__attribute__((noipa)) static void step (long x, int bail_out)
{
  last = x;
  if (bail_out)
    longjmp (env, 1);
}

__attribute__((noipa)) static long run (long x, long k, int bail_at)
{
  const long before = x * k;
  if (setjmp (env))
    return before;
  for (int i = 0; i < 50; i++)
    {
      x += k;
      step (x, i == bail_at);
    }
  return x;
}

int main (int argc, char **argv)
{
  if (argc > 1 && !strcmp (argv[1], "ref"))
    return run (6, 7, 20) != 42 || last != 6 + 21 * 7;

  for (int r = 0; r < 2000; r++)
    if (run (r, 7, -1) != r + 50 * 7)
      return 1;
  return 0;
}
