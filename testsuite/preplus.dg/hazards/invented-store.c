/* Keeping *count in a register and writing it back after the loop adds a
   store to the path that had none.  With "ref" the word is read-only; in a
   threaded program the same store would be a data race.  */
/* { dg-expect-on x86_64-* i?86-* } */
/* { dg-algorithms all auto:effort=2 } */
/* { dg-final { scan-stats tally {.profile == "measured"} } safe } */
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { N = 200 };
static int take[N];

__attribute__((noipa)) static long tally (long *count, int n)
{
  long first = *count;
  for (int i = 0; i < n; i++)
    if (take[i])
      *count += 1; /* { dg-not-optimized {moved \[} all } */
  return first;
}

int main (int argc, char **argv)
{
  long page = sysconf (_SC_PAGESIZE);
  long *count = mmap (0, page, PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (count == MAP_FAILED)
    return 99;

  if (argc > 1 && !strcmp (argv[1], "ref"))
    {
      *count = 5;
      if (mprotect (count, page, PROT_READ))
        return 99;
      return tally (count, N) != 5;
    }

  long taken = 0;
  for (int i = 0; i < N; i++)
    taken += take[i] = i % 16 != 0;
  for (int r = 0; r < 1000; r++)
    if (tally (count, N) != r * taken)
      return 1;
  return 0;
}
