/* The value is promised not to be negative on one path only.  GCC records that
   for its name, and later reuses the name on the other path.  With "ref" the
   value is negative there, and must be extended by its sign.  From GCC 13 on,
   no false range reaches the pass.  */
/* { dg-expect-on x86_64-* aarch64-* } */
/* { dg-expect-since 12 } */
/* { dg-algorithms all auto:effort=2 } */
/* { dg-final { scan-remarks missed {keeps its sign: the statements do not show} } auto gcc<13 } */
#include <stdio.h>
#include <string.h>

static long total;

__attribute__((noipa)) static void promised (long v) { total += v; }
__attribute__((noipa)) static void any (long v) { total += 2 * v; }

__attribute__((noipa)) static void add (int a, int b, int c, int known)
{
  int i = a ^ b ^ c;
  if (known)
    {
      if (i < 0)
        __builtin_unreachable ();
      promised (i);
    }
  else
    any (c ^ b ^ a);
}

int main (int argc, char **argv)
{
  if (argc > 1 && !strcmp (argv[1], "ref"))
    {
      add (1, 2, -6, 0);
      printf ("%ld\n", total);
      return total != -14;
    }

  for (int r = 0; r < 100000; r++)
    add (r, 2, 3, r & 1);
  printf ("%ld\n", total);
  return 0;
}
