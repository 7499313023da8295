// A load that throws destroys the scratch registers, as a call does.  The copies that
// keep the guard's members safe must not sink into the landing pad.
// { dg-options "-fnon-call-exceptions" }
// { dg-algorithms auto auto:stress=3 auto:stress=4 auto:stress=5 }
// { dg-final { scan-stats load {.evaluations_before > 0} early-post-ra } auto }
#include <signal.h>

static long seen;

struct Guard {
  long a, b;
  ~Guard() { seen = a ^ b; }
};

__attribute__((noipa)) long load(long *p, long x, long y, long a, long b) {
  const Guard guard{a, b};
  return *p + x + y;
}

int main() {
  struct sigaction action = {};
  action.sa_handler = [](int) { throw 1; };
  action.sa_flags = SA_NODEFER;
  sigaction(SIGSEGV, &action, nullptr);
  long value = 1;
  for (int i = 0; i < 100000; i++)
    load(&value, i, i, i, 1);
  try {
    load(nullptr, 1, 2, 0x1200, 0x34);
  } catch (int) {
  }
  return seen != 0x1234;
}
