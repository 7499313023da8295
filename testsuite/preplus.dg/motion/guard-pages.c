/* An access proves its own bytes readable, and those between it and the next: neither
   the rest of its structure, nor anything once a call has come between.  */
/* { dg-algorithms auto:effort=2 } */
/* { dg-final { scan-remarks optimized {^moved .*gimple-pre in between,} } auto:effort=2 } */
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>
#include <stdio.h>

#define OPAQUE __attribute__((noipa))
#define CHAIN(x) (((x) * 77 >> 3) / 5)
#define LOOP(field)                                                                    \
  for (int i = 0; i < 200; i++)                                                        \
    if (wanted[i])                                                                     \
      s = s * 3 + CHAIN(field);

struct record {
  unsigned long first, middle, last;
};
static char wanted[200];
static long page;
extern unsigned long absent __attribute__((weak));

OPAQUE unsigned long between(struct record *p) {
  unsigned long s = p->first + p->last;
  LOOP(p->middle)
  return s;
}

OPAQUE unsigned long after(struct record *p) {
  unsigned long s = p->first;
  LOOP(p->middle)
  return s;
}

OPAQUE unsigned long before(struct record *p) {
  unsigned long s = p->last;
  LOOP(p->middle)
  return s;
}

OPAQUE unsigned long wider(unsigned long *p) {
  unsigned long s = *(unsigned char *)p;
  LOOP(*p)
  return s;
}

OPAQUE unsigned long unmapped(unsigned long *p, int protection) {
  unsigned long s = *p;
  mprotect(p, page, protection);
  LOOP(*p)
  return s;
}

OPAQUE unsigned long indexed(long k) {
  static unsigned long table[4] = {1, 2, 3, 4};
  unsigned long s = table[0]++;
  LOOP(table[k])
  return s;
}

OPAQUE unsigned long weak(unsigned long s, int present) {
  for (int i = 0; i < 200; i++)
    if (wanted[i] & present)
      s = s * 3 + CHAIN(absent);
  return s;
}

int main(int argc, char **argv) {
  page = sysconf(_SC_PAGESIZE);
  char *start = mmap(0, 3 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  char *good = start + page, *end = good + page;
  const int open = PROT_READ | PROT_WRITE, word = sizeof(long);
  mprotect(good, page, open);
  for (int i = 0; i < 200; i++)
    wanted[i] = i % 10 != 3;
  unsigned long s = 0;
  for (int call = 0; call < 200; call++)
    s += between((void *)good) + after((void *)good) + before((void *)good) +
         wider((void *)good) + unmapped((void *)good, open) + indexed(1) + weak(s, 0);
  if (argc > 1) {
    memset(wanted, 0, sizeof wanted);
    after((void *)(end - word));
    before((void *)(good - 2 * word));
    wider((void *)(end - 1));
    indexed(1L << (8 * word - 6));
    unmapped((void *)good, PROT_NONE);
  }
  printf("%lu\n", s);
  return 0;
}
