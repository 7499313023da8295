#include "rtl-passes/post-ra/post-ra.h"

#include "rtl-passes/post-ra/rounds.h"
#include "rtl-passes/common/movable.h"
#include "rtl-passes/post-ra/copy-propagation.h"

namespace preplus {

namespace {

// Later rounds find almost nothing, and the first run leaves little to the second.
unsigned max_rounds() { return epilogue_completed ? 1 : 3; }

bool analyse_if(bool changed) {
  if (changed)
    df_analyze();
  return changed;
}

class PostRaPass final : public Pass {
public:
  const char *obstacle() const override { return assignments_immovable_because(); }

  void run(PassRun &run) override {
    MotionDriver driver(run);
    // Computing the notes also clears debug binds of dead registers.
    df_note_add_problem();
    df_analyze();
    if (epilogue_completed)
      analyse_if(hoist_into_free_registers(driver));
    for (unsigned round = 0; round < PassRun::rounds(max_rounds()); ++round) {
      analyse_if(propagate_hard_copies(run));
      const bool sank = analyse_if(sink_assignments(driver));
      const bool hoisted = analyse_if(hoist_assignments(driver));
      if (!sank && !hoisted)
        break;
    }
    driver.report("priced");
  }
};

} // namespace

std::unique_ptr<Pass> make_post_ra_pass() { return std::make_unique<PostRaPass>(); }

} // namespace preplus
