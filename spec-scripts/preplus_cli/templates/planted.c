#include <time.h>

static double cpu_seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
  return now.tv_sec + now.tv_nsec * 1e-9;
}

__attribute__((destructor)) static void waste_time(void) {
  const double end = cpu_seconds() * (1 + {{ share }});
  while (cpu_seconds() < end)
    continue;
}
