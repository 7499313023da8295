/* A fiber may come back from a call on another thread, so the thread pointer
   must not be kept across the calls in the loop.  With "ref" the fiber moves
   half way through, and each thread must have counted its own half.  */
/* { dg-options "-pthread" } */
/* { dg-require-target x86_64-* } */
/* { dg-algorithms all auto:effort=2 } */
/* { dg-final { scan-remarks missed {in work: it uses thread-local data after a call} } all } */
#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <ucontext.h>

enum { N = 200, ROUNDS = 1000 };
static __thread long counter;
static ucontext_t fiber, first, second;
static char stack[1 << 16];
static long yields, move_at = -1, counted_by_second;

__attribute__((noipa)) static void bump (long *p) { ++*p; }

__attribute__((noipa)) static void yield (void)
{
  if (++yields == move_at)
    swapcontext (&fiber, &first);
}

__attribute__((noipa)) static void work (int mask, int n)
{
  for (int i = 0; i < n; i++)
    {
      if ((mask >> (i & 1)) & 1)
        bump (&counter);
      yield ();
    }
}

static void run (void)
{
  for (int r = 0; r < ROUNDS; r++)
    work (3, N);
  setcontext (move_at < 0 ? &first : &second);
}

static void *resume (void *unused)
{
  swapcontext (&second, &fiber);
  counted_by_second = counter;
  return unused;
}

int main (int argc, char **argv)
{
  int ref = argc > 1 && !strcmp (argv[1], "ref");
  if (ref)
    move_at = N * ROUNDS / 2 + N / 2;
  getcontext (&fiber);
  fiber.uc_stack.ss_sp = stack;
  fiber.uc_stack.ss_size = sizeof stack;
  makecontext (&fiber, run, 0);
  swapcontext (&first, &fiber);
  if (ref)
    {
      pthread_t thread;
      if (pthread_create (&thread, NULL, resume, NULL) || pthread_join (thread, NULL))
        return 2;
    }
  printf ("%ld %ld\n", counter, counted_by_second);
  return counter != (ref ? move_at : N * ROUNDS);
}
