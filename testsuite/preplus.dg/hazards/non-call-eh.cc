/* With "ref" the load faults and the fault becomes a C++ exception.  It must
   be raised in the fourth iteration, after four updates of `progress'.  */
/* { dg-options "-fnon-call-exceptions" } */
/* { dg-algorithms all auto:effort=2 } */
#include <csignal>
#include <cstring>

enum { N = 200 };
static char take[N];
static volatile int progress;
struct fault {};

static void on_fault(int) { throw fault(); }

__attribute__((noipa)) static long sum(const long *p, int n) {
  long s = 0;
  for (int i = 0; i < n; i++) {
    progress = i + 1;
    if (take[i])
      s += *p; /* { dg-missed "may throw" safe } */
  }
  return s;
}

/* The same with the handler in the function: the load now ends its block.  */
__attribute__((noipa)) static long sum_or_count_faults(const long *p, int n) {
  long s = 0;
  for (int i = 0; i < n; i++)
    if (take[i])
      try {
        s += *p; /* { dg-missed "may throw" safe } */
      } catch (fault &) {
        s--;
      }
  return s;
}

int main(int argc, char **argv) {
  if (argc > 1 && !std::strcmp(argv[1], "ref")) {
    struct sigaction action = {};
    action.sa_handler = on_fault;
    action.sa_flags = SA_NODEFER;
    sigaction(SIGSEGV, &action, nullptr);
    take[3] = take[9] = 1;
    try {
      sum(nullptr, N);
      return 1;
    } catch (fault &) {
    }
    if (progress != 4)
      return 2;
    return sum_or_count_faults(nullptr, N) == -2 ? 0 : 3;
  }

  long v = 7, taken = 0;
  for (int i = 0; i < N; i++)
    taken += take[i] = i % 16 != 0;
  for (int r = 0; r < 1000; r++)
    if (sum(&v, N) != 7 * taken || sum_or_count_faults(&v, N) != 7 * taken)
      return 4;
  return 0;
}
