/* a + b is hot and its operands change only in handlers that training never
   runs.  The cheapest places to recompute it lie on or next to the abnormal
   edges of a computed goto and the edges of an asm goto that writes b.  GCC 16 takes
   such a function for cold, and then only `stress' moves anything.  */
/* { dg-algorithms all auto:effort=2 } */
#include <string.h>

enum { ADD, SET_A, SET_B, STOP, N = 200 };
static unsigned char code[N + 1];

__attribute__((noipa)) static long interpret (long a, long b)
{
  static void *const handler[] = { &&add, &&set_a, &&set_b, &&stop };
  const unsigned char *pc = code;
  long s = 0;
  goto *handler[*pc++];
add:
  s = (s ^ 1) + (a + b) / 2; /* { dg-optimized {r\d+\+r} speculative gcc<16 } */
  goto *handler[*pc++];
set_a:
  a += 10;
  goto *handler[*pc++];
set_b:
#ifdef __x86_64__
  asm goto ("addq $100, %0; jmp %l[add]" : "+r" (b) : : "cc" : add);
  goto *handler[*pc++];
#else
  b += 100;
  goto add;
#endif
stop:
  return s;
}

int main (int argc, char **argv)
{
  if (argc > 1 && !strcmp (argv[1], "ref"))
    {
      static const unsigned char script[] = { ADD, SET_A, ADD, SET_B, STOP };
      memcpy (code, script, sizeof script);
      return interpret (1, 3) != ((((1 + 2) ^ 1) + 7) ^ 1) + 57;
    }

  long want = 0;
  for (int i = 0; i < N; i++)
    want = (want ^ 1) + 2;
  code[N] = STOP;
  for (int r = 0; r < 1000; r++)
    if (interpret (1, 3) != want)
      return 1;
  return 0;
}
