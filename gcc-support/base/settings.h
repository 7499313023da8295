// What the user asked for with -fplugin-arg-preplus-*.

#ifndef PREPLUS_GCC_SUPPORT_BASE_SETTINGS_H
#define PREPLUS_GCC_SUPPORT_BASE_SETTINGS_H

#include "gcc-support/base/gcc-compat.h"

#include "core/gospel/request.h"
#include "core/machines/unit-table.h"

namespace preplus {

enum class Algorithm {
  automatic,
  lcm,
  mcpre,
  mcpre_comp,
  cmp,
  compre,
  pgpre,
  resource,
  pde,
  off
};

struct AlgorithmName {
  Algorithm algorithm;
  const char *name;
};

inline constexpr AlgorithmName algorithm_names[] = {
    {Algorithm::automatic, "auto"}, {Algorithm::lcm, "lcm"},
    {Algorithm::mcpre, "mcpre"},    {Algorithm::mcpre_comp, "mcpre-comp"},
    {Algorithm::cmp, "cmp"},        {Algorithm::compre, "compre"},
    {Algorithm::pgpre, "pgpre"},    {Algorithm::resource, "resource"},
    {Algorithm::pde, "pde"},        {Algorithm::off, "off"},
};

const char *name_of(Algorithm algorithm);

constexpr unsigned max_effort = 3;

struct Settings {
  Algorithm algorithm = Algorithm::automatic;
  // The most rounds per function.  They stop sooner when nothing changes.
  unsigned rounds = 16;
  // How much compile time `auto' may spend on trials, up to max_effort.
  unsigned effort = 1;
  // Nothing, for the target's own table.
  std::optional<UnitTable> machine;
  // The file of path counts that the program is to write, or that `resource' reads.
  // Each may be empty.
  std::string paths_generate;
  std::string paths_use;
  // The families of passes that may run: on GIMPLE, and on RTL before and after
  // register allocation.
  bool gimple = true;
  bool rtl = true;
  bool post_ra = true;
  // The passes that `disable' names.
  std::set<std::string> disabled;
  // Whether `cmp' may insert on just some of a region's entries.
  bool partial_speculation = false;
  // The percentage that copied blocks may add to a function.
  unsigned growth = 50;
  // The evaluations that `pgpre' wants saved for each instruction that it copies, as a
  // multiple of the count from which GCC takes a block to be hot.
  unsigned threshold = 10;
  // The percentage of a region's uses that frequency analysis may overlook.
  unsigned epsilon = 1;
  // The specifications to run, in order, and whether they run after inlining.
  std::vector<gospel::Request> gospel;
  std::optional<bool> gospel_runs_late;
  // Whether to count how they enable and disable each other.
  bool observe = false;
  // The file that gets the interactions derived from them, if any.
  std::string derive_file;
  // The most transformations per unit.
  std::optional<unsigned> limit;
  // Whether a change to RTL stands only if it is proved.
  bool validate = true;
  // The seed of the damage that is done to each pass's output.
  std::optional<unsigned> sabotage;
  // The seed of the random counts that replace the profile.
  std::optional<unsigned> stress;
  // Empty if the output is not wanted.
  std::string stats_dir;
  std::string dot_dir;
  // Whether the statistics include remarks and flow graphs.
  bool details = true;
  // Whether to keep back the notes on why nothing can be done.
  bool quiet = false;
};

const Settings &settings();

inline bool is_disabled(const std::string &pass) {
  return settings().disabled.count(pass) != 0;
}

// Called once, as the plugin loads.
void install_settings(Settings chosen);

// Counts one transformation against `limit'.  Returns whether it may be applied.
bool admit_transformation();

// The number of transformations admitted so far in this unit.
unsigned transformations_admitted();

} // namespace preplus

#endif
