/* Usage: HOW.  Does the same work in a process that ends, or lives, in that way.  */
#define _GNU_SOURCE
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

void step(void); /* In a shared library that exports nothing else.  */

static void *job(void *unused)
{
  for (int i = 0; i < 1000000; i++)
    step();
  return unused;
}

static void die_again(int number)
{
  signal(number, SIG_DFL);
  raise(number);
}

static void serve(void)
{
  job(NULL);
  FILE *file = fopen("ready", "w");
  fprintf(file, "%d\n", getpid());
  fclose(file);
  for (;;)
    pause();
}

#define IS(name) (strcmp(how, name) == 0)

static void work(const char *how)
{
  if ((IS("chroot") && chroot(".")) || ((IS("setuid") || IS("chroot")) && setuid(65534)))
    exit(1);
  if (IS("chdir") && (chdir("/") || clearenv()))
    exit(1);
  if (IS("handler") && signal(SIGTERM, die_again) != SIG_DFL)
    exit(1);
  job(NULL);
  if (IS("signal") || IS("handler"))
    raise(SIGTERM);
  if (IS("abort"))
    abort();
  if (IS("kill"))
    raise(SIGKILL);
  if (IS("exec"))
    execl("/bin/true", "true", NULL);
  if (IS("_exit") || IS("chroot"))
    _exit(0);
  exit(0);
}

int main(int argc, char **argv)
{
  const char *how = argv[argc - 1];
  if (IS("daemon") && daemon(1, 0))
    return 1;
  if (IS("server") || IS("daemon"))
    serve();
  if (IS("threads")) {
    pthread_t threads[4];
    for (int i = 0; i < 4; i++)
      pthread_create(&threads[i], NULL, job, NULL);
    for (int i = 0; i < 4; i++)
      pthread_join(threads[i], NULL);
    return 0;
  }
  if (IS("vfork")) {
    if (vfork() == 0)
      _exit(0);
    job(NULL);
    return 0;
  }
  if (IS("before-fork"))
    job(NULL);
  if (fork() == 0)
    IS("before-fork") ? _exit(0) : work(how);
  int status;
  wait(&status);
  const int expected = IS("abort")                      ? SIGABRT
                       : IS("kill")                     ? SIGKILL
                       : IS("signal") || IS("handler") ? SIGTERM
                                                        : 0;
  return (WIFSIGNALED(status) ? WTERMSIG(status) : WEXITSTATUS(status)) != expected;
}
