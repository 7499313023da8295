#include "gcc-support/trials/option-trials.h"

#include "gcc-support/target/bundles.h"
#include "gcc-support/trials/trials.h"

namespace preplus {

namespace {

struct OptionChange {
  Alternative alternative;
  // The first pass that reads the option, which runs once per function.
  const char *pass;
  int gcc_options::*option;
  int value;
  // It saves about one instruction in this many, where a trial picks the functions.
  int share;
  // It acts on chains of dependences, which a trial sees only in bundles.
  bool needs_bundles = false;
};

// Each of these trades computations against register pressure or copies, and GCC
// decides it without knowing how allocation will turn out.
const OptionChange changes[] = {
    {{"no-tree-pre", 2, true}, "pre", &gcc_options::x_flag_tree_pre, 0, 200},
    {{"no-tree-slsr", 3, true}, "slsr", &gcc_options::x_flag_tree_slsr, 0, 600},
    {{"no-tracer", 2, true}, "tracer", &gcc_options::x_flag_tracer, 0, 300},
    {{"no-tree-coalesce-vars", 2, true},
     "expand",
     &gcc_options::x_flag_tree_coalesce_vars,
     0,
     300},
    {{"no-tree-ter", 3, true}, "expand", &gcc_options::x_flag_tree_ter, 0, 600},
    {{"live-range-shrinkage", 2, true},
     "lr_shrinkage",
     &gcc_options::x_flag_live_range_shrinkage,
     1,
     500},
    // These two trade instructions against the length of a chain.
    {{"no-auto-inc-dec", 2, true},
     "auto_inc_dec",
     &gcc_options::x_flag_auto_inc_dec,
     0,
     100,
     true},
    {{"no-if-conversion2", 2, true},
     "ce3",
     &gcc_options::x_flag_if_conversion2,
     0,
     100,
     true},
};

std::vector<std::pair<int gcc_options::*, int>> old_values;

// Whether GCC can make a tail call depends on the shape that these passes leave, and it
// is an error if it cannot make one that it must.
bool is_open(const OptionChange &change, const opt_pass *pass) {
  return strcmp(pass->name, change.pass) == 0 && !has_mandatory_tail_call() &&
         global_options.*change.option != change.value &&
         !(global_options_set.*change.option) &&
         (has_bundles || !change.needs_bundles) && may_choose(change.alternative);
}

} // namespace

bool has_options_for(const opt_pass *pass) {
  return std::any_of(std::begin(changes), std::end(changes),
                     [&](const OptionChange &change) { return is_open(change, pass); });
}

bool choose_options_for(const opt_pass *pass) {
  bool changed = false;
  for (const OptionChange &change : changes) {
    if (!is_open(change, pass) || !choose_by_share(change.alternative, change.share))
      continue;
    int &option = global_options.*change.option;
    old_values.emplace_back(change.option, option);
    option = change.value;
    changed = true;
  }
  return changed;
}

void restore_options() {
  for (const auto &[option, value] : old_values)
    global_options.*option = value;
  old_values.clear();
}

} // namespace preplus
