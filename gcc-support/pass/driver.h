// Makes one of GCC's passes from a row of the pipeline.  The driver gives it its gate,
// its timer, its proof and its row of statistics.

#ifndef PREPLUS_GCC_SUPPORT_PASS_DRIVER_H
#define PREPLUS_GCC_SUPPORT_PASS_DRIVER_H

#include "gcc-support/pass/checkpoint.h"
#include "gcc-support/pass/pass.h"

namespace preplus {

enum class Family {
  // Runs the specifications of `gospel', whatever the algorithm.
  gospel,
  // Only `auto' has these, and the argument of the same name turns each off.
  gimple,
  rtl,
  post_ra,
  // Part of `gimple'.  It visits each node of the call graph; see call-graph.h.
  call_graph,
  // Takes the place of GCC's "rtl pre" in every algorithm.  In `auto' it is part of
  // `rtl'.
  pre,
  // Adds code on purpose.
  instrumentation,
  // Ends a trial, or reports the verdicts of all.
  trial,
};

// Where a pass runs among GCC's.  Rows with one place run in the order of the table.
struct Place {
  pass_positioning_ops position;
  const char *reference;
  bool at_every_instance = false;
};

struct PassRow {
  // For the pass's file, dump, timer, statistics and remarks, and for `disable'.
  const char *name;
  Family family;
  Place place;
  std::unique_ptr<Pass> (*make)();
};

// Whether the arguments leave ROW in the pipeline.
bool is_enabled(const PassRow &row);

// ROW must outlive the result.  VALIDATOR judges every pass that optimises RTL.
opt_pass *make_gcc_pass(const PassRow &row, MakeCheckpoint validator);

} // namespace preplus

#endif
