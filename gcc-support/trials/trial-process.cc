#include "gcc-support/trials/trial-process.h"

#include "gcc-support/base/settings.h"

namespace preplus {

namespace {

// In a trial, the pipe to the compiler.
int report_fd = -1;

std::vector<int> open_descriptors() {
  std::vector<int> found;
  if (DIR *folder = opendir("/proc/self/fd")) {
    while (const dirent *entry = readdir(folder))
      if (ISDIGIT(entry->d_name[0]) && atoi(entry->d_name) != dirfd(folder))
        found.push_back(atoi(entry->d_name));
    closedir(folder);
    return found;
  }
  // Descriptors are handed out lowest first.
  constexpr int most_descriptors = 1024;
  for (int fd = 0; fd < most_descriptors; ++fd)
    if (fcntl(fd, F_GETFL) >= 0)
      found.push_back(fd);
  return found;
}

// What a trial inherits.  It shares the offset of each file with the compiler.
class Descriptors {
public:
  Descriptors() {
    for (const int fd : open_descriptors()) {
      const bool is_input = (fcntl(fd, F_GETFL) & O_ACCMODE) == O_RDONLY;
      if (const off_t offset = is_input ? lseek(fd, 0, SEEK_CUR) : -1; offset >= 0)
        inputs_.emplace_back(fd, offset);
      else
        others_.push_back(fd);
    }
  }

  // In the trial.  It may read files, as lto1 does for initialisers, but no pipe: what
  // it took from one could not be put back.
  void isolate() const {
    const int null = open("/dev/null", O_RDWR);
    for (const int fd : others_)
      if (null < 0 || dup2(null, fd) < 0)
        end_trial(std::nullopt);
  }

  // In the compiler, once the trial has ended.
  void rewind() const {
    for (const auto &[fd, offset] : inputs_)
      lseek(fd, offset, SEEK_SET);
  }

private:
  std::vector<std::pair<int, off_t>> inputs_;
  std::vector<int> others_;
};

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
// Its code is thrown away, and so needs no proof.
void drop_reporting_settings() {
  Settings quiet = settings();
  quiet.limit.reset();
  quiet.validate = false;
  quiet.sabotage.reset();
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
  const Descriptors inherited;
  int ends[2];
  if (pipe(ends) != 0)
    return not_started();
  const pid_t child = fork();
  if (child == 0) {
    report_fd = ends[1];
    die_quietly();
    inherited.isolate();
    disable_dumps();
    drop_reporting_settings();
    return {};
  }
  TrialOutcome outcome = child < 0 ? not_started() : TrialOutcome();
  close(ends[1]);
  if (child > 0)
    outcome = await(child, ends[0]);
  close(ends[0]);
  inherited.rewind();
  return outcome;
}

bool in_trial() { return report_fd >= 0; }

void end_trial(const std::optional<CodeCost> &cost) {
  const bool sent = cost && write(report_fd, &*cost, sizeof *cost) == sizeof *cost;
  _exit(sent ? 0 : 1);
}

} // namespace preplus
