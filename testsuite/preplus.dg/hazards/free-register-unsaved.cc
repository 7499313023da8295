/* The loop runs without the prologue, which only the other path needs, and it
   never returns, so no call-saved register is live in it.  Yet none is free:
   with "ref" a fault leaves the loop as an exception, and the caller that
   catches it needs its registers.  Training leaves by the trap.  */
/* { dg-options "-fnon-call-exceptions -fno-move-loop-invariants -fno-unroll-loops" } */
/* { dg-expect-on x86_64-* } */
/* { dg-algorithms all auto:effort=2 } */
/* { dg-final { scan-assembler-times _ZL4walkP4nodel {movabsq.*%(rbx|rbp|r1[2-5])} 0 } auto } */
#include <csetjmp>
#include <csignal>
#include <cstdio>
#include <cstring>

enum { N = 100000 };
struct node {
  node *next;
  unsigned long key;
};
static node nodes[N];
static volatile unsigned long hash;
static sigjmp_buf done;
struct fault {};

static void on_fault(int) { throw fault(); }
static void on_trap(int) { siglongjmp(done, 1); }

__attribute__((noipa)) static long identity(long v) { return v; }

__attribute__((noipa)) static long walk(node *p, long v) {
  if (v)
    return identity(v) + identity(v + 1) + v;
  for (unsigned long h = 0; p->key; p = p->next) {
    h = (h ^ p->key) * 0x123456789abcdef1 + 0x0fedcba987654321;
    hash = h ^ 0x1111222233334444;
  }
  __builtin_trap();
}

__attribute__((noipa)) static long survive(long v) {
  long a = identity(v), b = identity(v + 1), c = identity(v + 2);
  try {
    walk(nodes, 0);
  } catch (fault &) {
  }
  return identity(a) + identity(b) + identity(c);
}

int main(int argc, char **argv) {
  for (int i = 0; i < N - 1; i++)
    nodes[i] = {&nodes[i + 1], i + 1UL};
  if (argc > 1 && !std::strcmp(argv[1], "ref"))
    nodes[N / 2].next = nullptr;
  std::signal(SIGSEGV, on_fault);
  std::signal(SIGILL, on_trap);
  std::signal(SIGTRAP, on_trap);

  if (sigsetjmp(done, 1)) {
    std::printf("%lx\n", hash);
    return 0;
  }
  long sum = walk(nullptr, 7);
  sum += survive(10);
  std::printf("%lx %ld\n", hash, sum);
  return sum != 22 + 33;
}
