/* An asm that reads the thread pointer is a constant to GCC, which would keep it across
   `yield' once that block was copied.  With "ref" the fiber moves to another thread.  */
/* { dg-options "-pthread" } */
/* { dg-require-target x86_64-* } */
/* { dg-final { scan-remarks missed {in work: it uses thread-local data after a call} } all } */
#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <ucontext.h>
enum { N = 200000 };
static ucontext_t fiber, first, second;
static char stack[1 << 16];
static long yields, move_at = -1, wrong;
static inline void *tp(void) {
  void *t;
  __asm__("mov %%fs:0, %0" : "=r"(t));
  return t;
}
__attribute__((noipa)) static void check(void *t) {
  wrong += t != __builtin_thread_pointer();
}
__attribute__((noipa)) static void yield(void) {
  if (++yields == move_at)
    swapcontext(&fiber, &first);
}
__attribute__((noipa)) static long work(int a, int b, long k, long l) {
  long s = 0;
  if (a) {
    check(tp());
    s = k / l;
  }
  yield();
  if (b) {
    check(tp());
    s += k / l;
  }
  return s;
}
static void run(void) {
  for (int i = 0; i < N; i++)
    work(i % 2 == 0, i % 2 == 0, i, i % 1000 + 1);
  setcontext(move_at < 0 ? &first : &second);
}
static void *resume(void *unused) {
  swapcontext(&second, &fiber);
  return unused;
}
int main(int argc, char **argv) {
  int ref = argc > 1 && !strcmp(argv[1], "ref");
  if (ref)
    move_at = 1005;
  getcontext(&fiber);
  fiber.uc_stack.ss_sp = stack;
  fiber.uc_stack.ss_size = sizeof stack;
  makecontext(&fiber, run, 0);
  swapcontext(&first, &fiber);
  pthread_t thread;
  if (ref &&
      (pthread_create(&thread, NULL, resume, NULL) || pthread_join(thread, NULL)))
    return 2;
  printf("%ld\n", wrong);
  return wrong != 0;
}
