/* Calls `step' 100 times, and then 10 times in each of two processes.  */
#include <sys/wait.h>
#include <unistd.h>

static volatile int steps;

__attribute__((noipa)) void step(void) { steps++; }

int main(void) {
  for (int i = 0; i < 100; i++)
    step();
  const pid_t child = fork();
  for (int i = 0; i < 10; i++)
    step();
  return child > 0 && wait(NULL) != child;
}
