// The steps between collecting a problem and rewriting the program, which are the
// same for every pass: check the plan, honour `limit', and report.

#ifndef PREPLUS_GCC_SUPPORT_PASS_MOTION_DRIVER_H
#define PREPLUS_GCC_SUPPORT_PASS_MOTION_DRIVER_H

#include "gcc-support/base/gcc-compat.h"

#include "core/check/checker.h"
#include "core/motion/cut-network.h"
#include "core/motion/measures.h"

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
  // PASS names the statistics row.
  explicit MotionDriver(const char *pass);

  // Places EXPRS, and applies what the checker accepts.  Returns the number of
  // motions applied.
  std::size_t run(Round &round, const std::vector<ExprId> &exprs,
                  const Placement &place);

  // The same in two steps, for a round that poses many problems.
  void start_round() { ++rounds_; }
  std::size_t place(Round &round, const std::vector<ExprId> &exprs,
                    const Placement &place);

  const char *pass() const { return pass_; }

  // Returns whether the checker found no FAULT, and reports it if it did.
  bool accepts(const Fault &fault) const;

  // For the statistics: the pass has copied regions, each as one transformation.
  void count_copies(const CopyMeasures &more);
  // The same for the redundant EVALUATIONS that the regions it left keep in place.
  void count_blocked(Weight evaluations) { blocked_ += evaluations; }

  // For the statistics: the pass has made COUNT transformations that are no motions.
  void count_other_transformations(std::size_t count) { others_ += count; }

  // For the statistics: where the path profile came from.
  void note_paths(const char *origin) { paths_ = origin; }

  // Writes the statistics row.  EVALUATIONS is the function's total before any round.
  // Unless AFTER gives the total now, the motions' gains are taken off it.
  void report(Weight evaluations, const char *placement_name,
              std::optional<Weight> after = {}) const;

private:
  void draw(const Round &round, const CutNetwork &network) const;
  void remark_motion(const Round &round, const Motion &motion) const;
  void explain_refusals(const Round &round, const std::vector<ExprId> &exprs,
                        const Placement &place, const Plan &plan,
                        const std::set<ExprId> &explained) const;

  const char *pass_;
  const char *paths_ = nullptr;
  NetworkLog log_;
  Measures measures_;
  CopyMeasures copies_;
  Weight blocked_ = 0;
  std::size_t blocks_;
  std::size_t expressions_ = 0;
  std::size_t rounds_ = 0;
  std::size_t others_ = 0;
};

} // namespace preplus

#endif
