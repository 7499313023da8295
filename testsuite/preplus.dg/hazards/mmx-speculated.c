/* On x86, any write to an MMX register fills the x87 stack until the next
   emms, so none may move to a path that had none.  With "ref" no MMX code runs
   and so no emms does, and long double arithmetic must still work.  */
/* { dg-expect-on x86_64-* } */
/* { dg-algorithms all auto:effort=2 } */
/* { dg-final { scan-remarks missed {in brighten: it uses MMX registers} } all } */
#include <stdio.h>
#include <string.h>

enum { N = 200 };
static char take[N];
static long long pixels[N];
unsigned long long checksum;

#if defined __x86_64__ && defined __MMX__
#define ADD(x, y) asm ("paddusb %1, %0" : "+y" (x) : "y" (y))
#define FINISH() __builtin_ia32_emms ()
#else
#define ADD(x, y) ((x) += (y))
#define FINISH() ((void) 0)
#endif

__attribute__((noipa)) static int brighten (int n, long long step)
{
  int changed = 0;
  unsigned long long sum = 0;
  for (int i = 0; i < n; i++)
    {
      sum = (sum ^ step) * step + step;
      if (take[i])
        {
          long long p = pixels[i];
          ADD (p, step);
          pixels[i] = p;
          changed++;
        }
    }
  checksum = sum;
  if (changed)
    FINISH ();
  return changed;
}

__attribute__((noipa)) static long double half (long double x) { return x / 2; }

int main (int argc, char **argv)
{
  int ref = argc > 1 && !strcmp (argv[1], "ref");
  long changed = 0;
  for (int i = 0; i < N; i++)
    take[i] = !ref && i % 16 != 0;
  for (int r = 0; r < 1000; r++)
    changed += brighten (N, 0x010203);
  long double result = half (changed + 3);
  printf ("%Lg\n", result);
  return result != (ref ? 1.5 : 93501.5);
}
