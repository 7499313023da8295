#include "gcc-support/trial-process.h"

#include "gcc-support/settings.h"

namespace preplus {

namespace {

// In a trial, the pipe to the compiler.
int report_fd = -1;

// Reading stays possible, since lto1 loads initialisers on demand.
void silence_descriptors() {
  constexpr int most_descriptors = 256;
  const int null = open("/dev/null", O_WRONLY);
  if (null < 0)
    end_trial(std::nullopt);
  const auto silence = [&](int fd) {
    const int flags = fcntl(fd, F_GETFL);
    if (flags >= 0 && (flags & O_ACCMODE) != O_RDONLY && fd != report_fd && fd != null)
      dup2(null, fd);
  };
  // Descriptors are handed out lowest first, so none of GCC's lies far above this one.
  for (int fd = 0; fd < null + most_descriptors; ++fd)
    silence(fd);
}

// Each pass would open its dump files anew.
void disable_dumps() {
  for (int id = TDI_none + 1;
       dump_file_info *info = g->get_dumps()->get_dump_file_info(id); ++id) {
    info->pstate = 0;
    info->alt_state = 0;
  }
}

// A crash must neither dump core nor run the compiler's handlers.
void die_quietly() {
  const rlimit none = {0, 0};
  setrlimit(RLIMIT_CORE, &none);
  for (const int number : {SIGSEGV, SIGILL, SIGBUS, SIGABRT, SIGFPE})
    signal(number, SIG_DFL);
  atexit([] { end_trial(std::nullopt); });
}

// The trial must make the same code whatever `limit' is, or bisection would not work.
void drop_reporting_settings() {
  Settings quiet = settings();
  quiet.limit.reset();
  quiet.stats_dir.clear();
  quiet.dot_dir.clear();
  install_settings(std::move(quiet));
}

TrialOutcome await(pid_t child, int fd) {
  CodeCost cost;
  ssize_t got;
  do
    got = read(fd, &cost, sizeof cost);
  while (got < 0 && errno == EINTR);
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR)
    continue;
  if (got == sizeof cost)
    return {cost, {}};
  return {std::nullopt, WIFSIGNALED(status) ? "it was ended by signal " +
                                                  std::to_string(WTERMSIG(status))
                                            : "it met an error"};
}

TrialOutcome not_started() {
  return {std::nullopt, std::string("it could not be started: ") + xstrerror(errno)};
}

} // namespace

TrialOutcome run_trial() {
  int ends[2];
  if (pipe(ends) != 0)
    return not_started();
  const pid_t child = fork();
  if (child == 0) {
    report_fd = ends[1];
    die_quietly();
    silence_descriptors();
    disable_dumps();
    drop_reporting_settings();
    return {};
  }
  TrialOutcome outcome = child < 0 ? not_started() : TrialOutcome();
  close(ends[1]);
  if (child > 0)
    outcome = await(child, ends[0]);
  close(ends[0]);
  return outcome;
}

bool in_trial() { return report_fd >= 0; }

void end_trial(const std::optional<CodeCost> &cost) {
  const bool sent = cost && write(report_fd, &*cost, sizeof *cost) == sizeof *cost;
  _exit(sent ? 0 : 1);
}

} // namespace preplus
