// The steps between collecting a problem and rewriting the program, which are the
// same for every pass that places code: place, check the plan, and explain it.

#ifndef PREPLUS_GCC_SUPPORT_PASS_MOTION_DRIVER_H
#define PREPLUS_GCC_SUPPORT_PASS_MOTION_DRIVER_H

#include "gcc-support/pass/pass-run.h"

#include "core/check/checker.h"
#include "core/motion/cut-network.h"
#include "core/motion/measures.h"
#include "gcc-support/pass/motion-budget.h"

namespace preplus {

// A pass's side of one round: a problem, and the code behind it.
class Round {
public:
  virtual ~Round() = default;

  virtual const Problem &problem() const = 0;

  // What a motion does, in the past tense.
  virtual const char *verb() const = 0;
  // The expression as text, and the place of its computation in BLOCK; with no_id,
  // of its hottest.
  virtual std::string describe(ExprId expr) const = 0;
  virtual dump_user_location_t location(ExprId expr, BlockId block) const = 0;

  // GCC's number for a block of the problem.
  virtual BlockId block_number(BlockId block) const { return block; }

  // Returns why MOTION cannot be applied after those before it, or null.
  virtual const char *obstacle(const Motion &motion) = 0;
  // Applies the motion for which obstacle has just returned null.
  virtual void apply(const Motion &motion) = 0;
};

// Makes a plan for the given expressions.
using Placement = std::function<Plan(const Problem &, Span<ExprId>, NetworkLog &)>;

// A log with the budget that one pass has for the current function.
NetworkLog budgeted_log();

// Runs the rounds of one pass over the current function.
class MotionDriver {
public:
  explicit MotionDriver(PassRun &run);

  // Places EXPRS, and applies what the checker accepts.  Returns the number of
  // motions applied.
  std::size_t run(Round &round, const std::vector<ExprId> &exprs,
                  const Placement &place);

  // The same in two steps, for a round that poses many problems.
  void start_round() { ++rounds_; }
  std::size_t place(Round &round, const std::vector<ExprId> &exprs,
                    const Placement &place);

  PassRun &pass_run() const { return run_; }

  // Returns whether the checker found no FAULT, and reports it if it did.
  bool accepts(const Fault &fault) const;

  // For the statistics: the pass has copied regions.
  void count_copies(const CopyMeasures &more);
  // The same for the redundant EVALUATIONS that the regions it left keep in place.
  void count_blocked(Weight evaluations) { blocked_ += evaluations; }

  // Adds the fields that such passes have to the row of statistics.
  void report(const char *placement_name) const;

  // Those that the motions so far have saved.  Only the statistics count them.
  Weight evaluations_removed() const { return measures_.removed(); }

private:
  void draw(const Round &round, const CutNetwork &network) const;
  bool admit(const Round &round, const Motion &motion);
  void refuse(const Round &round, ExprId expr, const std::string &reason) const;
  void explain_refusals(const Round &round, const std::vector<ExprId> &exprs,
                        const Placement &place, const Plan &plan,
                        const std::set<ExprId> &explained) const;

  PassRun &run_;
  NetworkLog log_;
  MotionBudget budget_;
  Measures measures_;
  CopyMeasures copies_;
  Weight blocked_ = 0;
  std::size_t blocks_;
  std::size_t expressions_ = 0;
  std::size_t rounds_ = 0;
};

} // namespace preplus

#endif
