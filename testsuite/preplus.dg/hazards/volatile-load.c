/* A volatile global passes every "cannot trap" test, but reading it is an
   observable act.  With "ref" it is never read, and any read would fault.  */
/* { dg-algorithms all auto:effort=2 } */
#include <string.h>
#include <sys/mman.h>

enum { N = 200, SPAN = 65536 };
static char take[N];
static volatile long device[SPAN / sizeof (long)] __attribute__((aligned (SPAN)));

__attribute__((noipa)) static long poll (int n)
{
  long s = 0;
  for (int i = 0; i < n; i++)
    if (take[i])
      s += device[0]; /* { dg-missed "is volatile" safe } */
  return s;
}

int main (int argc, char **argv)
{
  device[0] = 3;
  if (argc > 1 && !strcmp (argv[1], "ref"))
    {
      if (mprotect ((void *) device, SPAN, PROT_NONE))
        return 99;
      return poll (N) != 0;
    }

  long taken = 0;
  for (int i = 0; i < N; i++)
    taken += take[i] = i % 16 != 0;
  for (int r = 0; r < 1000; r++)
    if (poll (N) != 3 * taken)
      return 1;
  return 0;
}
