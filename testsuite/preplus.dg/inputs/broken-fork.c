/* Preloaded into the compiler.  Its fork fails, or with -DCRASH makes a child that
   crashes.  The driver itself uses vfork.  */

#include <errno.h>
#include <signal.h>
#include <sys/syscall.h>
#include <unistd.h>

pid_t fork(void) {
#ifdef CRASH
  const pid_t child = syscall(SYS_clone, SIGCHLD, 0, 0, 0, 0);
  if (child == 0)
    kill(getpid(), SIGKILL);
  return child;
#else
  errno = EAGAIN;
  return -1;
#endif
}
