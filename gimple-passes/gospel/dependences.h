// Flow, anti and output dependences between two statements, with direction vectors.
// Whatever cannot be ruled out is present.
//
// In SSA form a variable has only flow dependences, but for one that a loop carries
// round: its PHI has an output dependence on itself.  A control variable's own stepping
// has no direction.

#ifndef PREPLUS_GIMPLE_PASSES_GOSPEL_DEPENDENCES_H
#define PREPLUS_GIMPLE_PASSES_GOSPEL_DEPENDENCES_H

#include "gimple-passes/gospel/references.h"

namespace preplus::gospel {

// One element of the direction vector that is asked about.
struct AskedLevel {
  class loop *loop;
  // The loop that follows it, if the two share the level.
  class loop *adjacent;
  Directions directions;
};

class Dependences {
public:
  Dependences(Program &program, Loops &loops)
      : program_(program), loops_(loops), subscripts_(program, loops) {}

  // KIND is flow_dep, anti_dep, out_dep, or dep for any of those.
  bool exists(Op kind, gimple *source, gimple *sink,
              const std::vector<AskedLevel> &levels);

  // Whether only SOURCE itself and the readers of its variables can depend on it.
  static bool acts_through_variables_alone(Op kind, gimple *source);

private:
  bool through_variable(Op kind, gimple *source, gimple *sink,
                        const std::vector<AskedLevel> &levels);
  bool through_memory(const Reference &source, const Reference &sink,
                      const std::vector<AskedLevel> &levels);

  using Test = std::function<bool(const std::vector<Crossing> &)>;
  // Whether TEST accepts any vector that LEVELS allow and that runs SOURCE before SINK.
  bool any_vector(gimple *source, gimple *sink, const std::vector<AskedLevel> &levels,
                  const Test &test);

  Program &program_;
  Loops &loops_;
  Subscripts subscripts_;
};

} // namespace preplus::gospel

#endif
