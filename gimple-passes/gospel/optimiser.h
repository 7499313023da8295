// Runs one specification over the current function.

#ifndef PREPLUS_GIMPLE_PASSES_GOSPEL_OPTIMISER_H
#define PREPLUS_GIMPLE_PASSES_GOSPEL_OPTIMISER_H

#include "core/gospel/request.h"
#include "gcc-support/pass/pass-run.h"
#include "gimple-passes/gospel/search.h"

namespace preplus::gospel {

// How many points there are at each tuple of source positions.  Positions, unlike
// statements, outlive the rebuilding of a loop.
using Points = std::map<std::vector<location_t>, long>;

class Optimiser {
public:
  Optimiser(const Request &request, Program &program);

  // Applies the specification as the request says.  POINTS_SEEN counts the points of
  // the unit, for `@list' and `@N'.
  void run(PassRun &run, unsigned &points_seen);

  // Changes nothing.  Has no answer if the budget ran out.
  std::optional<Points> points();

  std::size_t applications() const { return applications_; }
  // Filled under `observe' alone.
  const Points &applied() const { return applied_; }
  // The starts that were given up for want of budget.
  std::size_t abandoned() const { return abandoned_; }

private:
  void sweep(const std::function<bool()> &found);
  bool apply();
  bool within_limits();
  std::vector<location_t> key();
  location_t location();
  std::string describe_point();

  // Null while it only counts points.
  PassRun *run_ = nullptr;
  const Request &request_;
  const Specification &specification_;
  Evaluator evaluator_;
  Search search_;
  // Those that remain of this sweep, with the next one last.
  std::vector<Start> starts_;
  std::size_t first_size_ = 0;
  std::size_t applications_ = 0;
  std::size_t abandoned_ = 0;
  Points applied_;
  bool is_stopped_ = false;
};

} // namespace preplus::gospel

#endif
