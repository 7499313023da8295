/* Linked into each instrumented program and shared library, to keep the counts that libgcov
   alone would lose: those of a process that ends by _exit or a signal, or that gives up the
   right to write them.  The linker's --wrap sends the program's calls here.

   PROFILE is the folder that the counts go to.  */

#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <link.h>
#include <pthread.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define HIDDEN __attribute__((visibility("hidden")))
/* Weak, since the project may wrap the same function itself.  */
#define WRAPPER HIDDEN __attribute__((weak))
#define COUNT(array) (sizeof(array) / sizeof *(array))
#define NO_USER ((uid_t)-1)

/* libgcov allocates memory, which can deadlock in a signal's handler.  */
enum { seconds_to_save = 30 };

extern char **environ;
void __real___gcov_reset(void);
void __real___gcov_dump(void);
void __real___gcov_exit(void);
int __real_sigaction(int, const struct sigaction *, struct sigaction *);

/* Modules.

   Each has its own libgcov and its own copy of this file, and may export neither.  So they find
   each other by a note in their program headers.  */

struct module {
  void (*save)(void);
  void (*reset)(void);
  void (*prepare)(uid_t);
  void (*detach)(int);
  sighandler_t handler;
};

static void save(void), reset(void), prepare(uid_t), detach(int), on_signal(int);
static sighandler_t handler_of(int);

HIDDEN __attribute__((used)) struct module preplus_module = {save, reset, prepare, detach,
                                                            on_signal};

__asm__(".pushsection .note.preplus, \"a\", %note\n"
        ".balign 4\n"
        ".long 8, 4, 1\n"
        ".asciz \"preplus\"\n"
        ".long preplus_module - .\n"
        ".popsection");

struct modules {
  struct module *each[256];
  size_t count;
};

static int collect(struct dl_phdr_info *info, size_t size, void *data) {
  struct modules *found = data;
  for (int i = 0; i < info->dlpi_phnum; i++) {
    const ElfW(Phdr) *segment = &info->dlpi_phdr[i];
    if (segment->p_type != PT_NOTE || segment->p_align > 4)
      continue;
    const char *at = (const char *)(info->dlpi_addr + segment->p_vaddr);
    for (const char *end = at + segment->p_memsz; at + sizeof(ElfW(Nhdr)) <= end;) {
      const ElfW(Nhdr) *note = (const ElfW(Nhdr) *)at;
      const char *name = (const char *)(note + 1), *body = name + ((note->n_namesz + 3) & ~3u);
      if (note->n_namesz == 8 && note->n_type == 1 && memcmp(name, "preplus", 8) == 0 &&
          found->count < COUNT(found->each))
        found->each[found->count++] = (struct module *)(body + *(const int *)body);
      at = body + ((note->n_descsz + 3) & ~3u);
    }
  }
  return 0;
}

#define EACH_MODULE(statement)                                                                     \
  do {                                                                                             \
    struct modules found;                                                                          \
    found.count = 0;                                                                               \
    dl_iterate_phdr(collect, &found);                                                              \
    for (size_t i = 0; i < found.count; i++) {                                                     \
      struct module *module = found.each[i];                                                       \
      statement;                                                                                   \
    }                                                                                              \
  } while (0)

/* Where the counts go.

   Before a process gives up its privileges, it opens a folder that its new user owns.  Through
   that descriptor, neither a closed parent folder nor a chroot stands in the way.  */

struct folder {
  int descriptor;
  struct stat status;
};

static char top[PATH_MAX] = PROFILE;
/* These are kept as they were at the start, since servers clear their environment.  */
static char prefix[PATH_MAX + 16], strip[32];
static int keeps_log;
static struct folder held_top = {-1}, held_own = {-1};
/* A child of vfork has another number, and shares the counters, which are not its to write.  */
static pid_t owner;
static int is_detaching;
static char is_writing;

static void hold(struct folder *folder, int descriptor) {
  folder->descriptor = fstat(descriptor, &folder->status) == 0 ? descriptor : -1;
}

/* The program may have closed it, and opened something else.  */
static int is_held(const struct folder *folder) {
  struct stat now;
  return fstat(folder->descriptor, &now) == 0 && now.st_ino == folder->status.st_ino &&
         now.st_dev == folder->status.st_dev;
}

static void make_top(void) {
  char path[PATH_MAX];
  strcpy(path, top);
  for (char *slash = path; (slash = strchr(slash + 1, '/')); *slash = '/') {
    *slash = 0;
    mkdir(path, 0777);
  }
  mkdir(path, 0777);
}

static void prepare(uid_t user) {
  if (!is_held(&held_top)) {
    make_top();
    hold(&held_top, open(top, O_PATH | O_DIRECTORY | O_CLOEXEC));
  }
  if (user == NO_USER || user == 0 || (is_held(&held_own) && held_own.status.st_uid == user))
    return;
  char name[32];
  snprintf(name, sizeof name, "user-%lu", (unsigned long)user);
  mkdirat(held_top.descriptor, name, 0755);
  int own = openat(held_top.descriptor, name, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
  if (own < 0)
    return;
  if (is_held(&held_own))
    close(held_own.descriptor);
  fchown(own, user, -1);
  hold(&held_own, own);
}

/* The descriptor of the folder to write in, or -1 if the usual path serves.  */
static int destination(void) {
  const uid_t user = geteuid();
  struct stat status;
  if (user != 0 && (is_held(&held_top) || (stat(top, &status) == 0 && status.st_uid != user)))
    prepare(user);
  if (is_held(&held_own) && held_own.status.st_uid == user)
    return held_own.descriptor;
  return is_held(&held_top) && (user == 0 || held_top.status.st_uid == user) ? held_top.descriptor
                                                                             : -1;
}

/* `preplus train' reads the logs, to find the processes that never saved their counts.  */
static void log_event(char event) {
  if (!keeps_log)
    return;
  char path[PATH_MAX + 16], line[96];
  const int folder = destination();
  snprintf(path, sizeof path, "%s/processes.log", folder < 0 ? top : ".");
  const int log = openat(folder < 0 ? AT_FDCWD : folder, path,
                         O_WRONLY | O_APPEND | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0644);
  write(log, line, snprintf(line, sizeof line, "%c%ld %.64s\n", event, (long)getpid(),
                            program_invocation_short_name));
  close(log);
}

/* No signal may cut a file short, but for the alarm of on_signal.  */
static void write_counts(void (*dump)(void)) {
  sigset_t all, old_signals;
  sigfillset(&all);
  if (handler_of(SIGALRM) == SIG_DFL)
    sigdelset(&all, SIGALRM);
  sigprocmask(SIG_BLOCK, &all, &old_signals);
  while (__atomic_test_and_set(&is_writing, __ATOMIC_ACQUIRE))
    usleep(1000);

  const int folder = destination();
  const int back = folder < 0 ? -1 : open(".", O_PATH | O_CLOEXEC);
  const int has_moved = folder >= 0 && fchdir(folder) == 0;
  char **const old_environment = environ;
  static char *environment[3];
  environment[0] = has_moved ? "GCOV_PREFIX=." : prefix;
  environment[1] = strip;
  if (has_moved || prefix[0])
    environ = environment;
  const mode_t old_mask = umask(022);
  if (!keeps_log)
    umask(old_mask);

  dump();

  umask(old_mask);
  environ = old_environment;
  if (back >= 0) {
    fchdir(back);
    close(back);
  }
  log_event('-');
  __atomic_clear(&is_writing, __ATOMIC_RELEASE);
  sigprocmask(SIG_SETMASK, &old_signals, NULL);
}

static void save(void) {
  if (getpid() == owner)
    write_counts(__real___gcov_dump);
}

static void save_all(void) { EACH_MODULE(module->save()); }

static void reset(void) {
  if (getpid() == owner)
    __real___gcov_reset();
}

WRAPPER void __wrap___gcov_dump(void) { save_all(); }
WRAPPER void __wrap___gcov_reset(void) { EACH_MODULE(module->reset()); }

/* Each object's destructor calls this.  */
WRAPPER void __wrap___gcov_exit(void) {
  static int has_written;
  if (has_written++)
    __real___gcov_exit();
  else
    write_counts(__real___gcov_exit);
}

/* Ends that run no destructor.  */

#define SAVE_BEFORE(name)                                                                          \
  void __real_##name(int);                                                                         \
  WRAPPER void __wrap_##name(int status) {                                                         \
    save_all();                                                                                    \
    __real_##name(status);                                                                         \
  }

SAVE_BEFORE(_exit)
SAVE_BEFORE(_Exit)
SAVE_BEFORE(quick_exit)

/* GCC saves before an exec only where it knows the function, which under -std=c11 it does not.
   If the exec fails, counting starts afresh.  */
#define SAVE_AROUND(name, parameters, arguments)                                                   \
  int __real_##name parameters;                                                                    \
  WRAPPER int __wrap_##name parameters {                                                           \
    save_all();                                                                                    \
    const int result = __real_##name arguments, cause = errno;                                     \
    __wrap___gcov_reset();                                                                         \
    errno = cause;                                                                                 \
    return result;                                                                                 \
  }

typedef char *const words[];
SAVE_AROUND(execv, (const char *path, words all), (path, all))
SAVE_AROUND(execvp, (const char *path, words all), (path, all))
SAVE_AROUND(execve, (const char *path, words all, words variables), (path, all, variables))

#define WITH_LIST(name, call)                                                                      \
  WRAPPER int __wrap_##name(const char *path, char *first, ...) {                                  \
    va_list rest;                                                                                  \
    size_t count = 1;                                                                              \
    va_start(rest, first);                                                                         \
    for (char *word = first; word; word = va_arg(rest, char *))                                    \
      count++;                                                                                     \
    va_end(rest);                                                                                  \
    char *all[count];                                                                              \
    va_start(rest, first);                                                                         \
    for (size_t i = 0; i < count; i++)                                                             \
      all[i] = i == 0 ? first : va_arg(rest, char *);                                              \
    const int result = call;                                                                       \
    va_end(rest);                                                                                  \
    return result;                                                                                 \
  }

WITH_LIST(execl, __wrap_execv(path, all))
WITH_LIST(execlp, __wrap_execvp(path, all))
WITH_LIST(execle, __wrap_execve(path, all, va_arg(rest, char **)))

/* Signals.  Our handler stands in for the default action, and the program is shown that.  */

static const int fatal_signals[] = {SIGHUP,  SIGINT,  SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGPIPE,
                                    SIGALRM, SIGXCPU, SIGABRT, SIGSEGV, SIGBUS,  SIGFPE,  SIGILL};

static void set_handler(int number, sighandler_t handler) {
  struct sigaction action = {.sa_handler = handler};
  sigfillset(&action.sa_mask);
  sigdelset(&action.sa_mask, SIGALRM);
  __real_sigaction(number, &action, NULL);
}

static sighandler_t handler_of(int number) {
  struct sigaction action;
  return __real_sigaction(number, NULL, &action) == 0 ? action.sa_handler : SIG_ERR;
}

static void on_signal(int number) {
  sigset_t alarm_only;
  sigemptyset(&alarm_only);
  sigaddset(&alarm_only, SIGALRM);
  set_handler(SIGALRM, SIG_DFL);
  alarm(seconds_to_save);
  sigprocmask(SIG_UNBLOCK, &alarm_only, NULL);
  save_all();
  set_handler(number, SIG_DFL);
  raise(number);
}

static void stand_in(int number) {
  for (size_t i = 0; i < COUNT(fatal_signals); i++)
    if (fatal_signals[i] == number && handler_of(number) == SIG_DFL)
      set_handler(number, on_signal);
}

static sighandler_t as_shown(sighandler_t handler) {
  if (handler != SIG_DFL && handler != SIG_IGN)
    EACH_MODULE(if (handler == module->handler) return SIG_DFL);
  return handler;
}

WRAPPER int __wrap_sigaction(int number, const struct sigaction *action, struct sigaction *old) {
  const int result = __real_sigaction(number, action, old);
  if (result == 0 && old)
    old->sa_handler = as_shown(old->sa_handler);
  if (result == 0 && action)
    stand_in(number);
  return result;
}

#define STAND_IN_AFTER(name)                                                                       \
  sighandler_t __real_##name(int, sighandler_t);                                                   \
  WRAPPER sighandler_t __wrap_##name(int number, sighandler_t handler) {                           \
    const sighandler_t old = __real_##name(number, handler);                                       \
    stand_in(number);                                                                              \
    return as_shown(old);                                                                          \
  }

STAND_IN_AFTER(signal)
STAND_IN_AFTER(__sysv_signal)

/* Giving up privileges.  */

#define PREPARE_BEFORE(name, parameters, arguments, user)                                          \
  int __real_##name parameters;                                                                    \
  WRAPPER int __wrap_##name parameters {                                                           \
    if (getpid() == owner)                                                                         \
      EACH_MODULE(module->prepare(user));                                                          \
    return __real_##name arguments;                                                                \
  }

PREPARE_BEFORE(setuid, (uid_t user), (user), user)
PREPARE_BEFORE(seteuid, (uid_t user), (user), user)
PREPARE_BEFORE(setreuid, (uid_t real, uid_t user), (real, user), user)
PREPARE_BEFORE(setresuid, (uid_t real, uid_t user, uid_t saved), (real, user, saved), user)
PREPARE_BEFORE(chroot, (const char *path), (path), NO_USER)

/* New processes.  */

/* GCC clears a child's counters only where it knows `fork', which under -std=c11 it does not.
   The parent of a daemon ends within the C library, so there the child keeps them.  */
static void in_child(void) {
  const int old_errno = errno;
  owner = getpid();
  is_writing = 0;
  if (!is_detaching)
    __real___gcov_reset();
  log_event('+');
  errno = old_errno;
}

static void detach(int begins) {
  is_detaching = begins;
  if (begins)
    log_event('-');
}

int __real_daemon(int, int);
WRAPPER int __wrap_daemon(int keeps_folder, int keeps_files) {
  EACH_MODULE(module->detach(1));
  const int result = __real_daemon(keeps_folder, keeps_files);
  EACH_MODULE(module->detach(0));
  return result;
}

__attribute__((constructor(101))) static void start(void) {
  const int old_errno = errno;
  const char *given = getenv("GCOV_PREFIX"), *levels = getenv("GCOV_PREFIX_STRIP");
  owner = getpid();
  if (given && *given) {
    char folder[PATH_MAX] = "";
    if (*given != '/')
      getcwd(folder, sizeof folder);
    snprintf(top, sizeof top, "%s%s%s", folder, *folder ? "/" : "", given);
    snprintf(prefix, sizeof prefix, "GCOV_PREFIX=%s", top);
    keeps_log = getenv("PREPLUS_TRAINING") != NULL;
  }
  snprintf(strip, sizeof strip, "GCOV_PREFIX_STRIP=%s", prefix[0] && levels ? levels : "0");
  for (size_t i = 0; i < COUNT(fatal_signals); i++)
    stand_in(fatal_signals[i]);
#ifdef __GLIBC__
  /* Older versions have pthread_atfork only in the thread library.  */
  extern HIDDEN void *__dso_handle;
  int __register_atfork(void (*)(void), void (*)(void), void (*)(void), void *);
  __register_atfork(NULL, NULL, in_child, __dso_handle);
#else
  pthread_atfork(NULL, NULL, in_child);
#endif
  log_event('+');
  errno = old_errno;
}

/* A library that is unloaded leaves its signals to another module.  */
__attribute__((destructor(101))) static void finish(void) {
  sighandler_t heir = SIG_DFL;
  EACH_MODULE(if (module != &preplus_module && heir == SIG_DFL) heir = module->handler);
  for (size_t i = 0; i < COUNT(fatal_signals); i++)
    if (handler_of(fatal_signals[i]) == on_signal)
      set_handler(fatal_signals[i], heir);
}
