#include "gcc-support/pass/motion-driver.h"

#include "core/motion/graphviz.h"
#include "core/motion/live-range.h"
#include "gcc-support/profile/function-graph.h"
#include "gcc-support/base/output-files.h"

namespace preplus {

namespace {

// The arcs that one pass may build for a function.  This keeps the work linear in
// the function's size where each expression's network would span all of it.
constexpr std::size_t base_arc_budget = 100'000;
constexpr std::size_t arc_budget_per_edge = 400;

// What PLAN gains for each expression; nothing if it does not move it.
std::vector<std::optional<Weight>> gains(const Problem &problem, const Plan &plan) {
  std::vector<std::optional<Weight>> result(problem.num_exprs());
  for (const Motion &motion : plan)
    result[motion.expr] = evaluations_saved(problem, motion);
  return result;
}

std::string describe_motion(const Round &round, const Motion &motion) {
  return round.verb() + (" " + round.describe(motion.expr));
}

} // namespace

NetworkLog budgeted_log() {
  NetworkLog log;
  log.arc_budget = base_arc_budget + arc_budget_per_edge * n_edges_for_fn(cfun);
  return log;
}

MotionDriver::MotionDriver(PassRun &run)
    : run_(run), log_(budgeted_log()),
      blocks_(n_basic_blocks_for_fn(cfun) - NUM_FIXED_BLOCKS) {}

std::size_t MotionDriver::run(Round &round, const std::vector<ExprId> &exprs,
                              const Placement &place) {
  if (exprs.empty())
    return 0;
  start_round();
  return this->place(round, exprs, place);
}

std::size_t MotionDriver::place(Round &round, const std::vector<ExprId> &exprs,
                                const Placement &place) {
  const Problem &problem = round.problem();
  expressions_ += exprs.size();

  if (!settings().dot_dir.empty() && output_files_wanted())
    log_.observer = [&](const CutNetwork &network) { draw(round, network); };
  std::set<ExprId> explained;
  if (remarks_wanted())
    log_.refused = [&](ExprId expr, const char *reason) {
      explained.insert(expr);
      refuse(round, expr, reason);
    };
  Plan plan = place(problem, exprs, log_);
  if (!accepts(Checker(problem).check(plan)))
    plan.clear();
  log_.observer = nullptr;
  log_.refused = nullptr;
  if (remarks_wanted())
    explain_refusals(round, exprs, place, plan, explained);

  std::optional<Meter> meter;
  if (statistics_wanted())
    meter.emplace(problem);
  LiveRange range(problem);
  std::size_t applied = 0;
  for (const Motion &motion : plan) {
    range.analyse(motion);
    const char *obstacle = budget_.obstacle(motion, range.blocks().size());
    if (!obstacle)
      obstacle = round.obstacle(motion);
    if (obstacle) {
      refuse(round, motion.expr, obstacle);
      continue;
    }
    if (!admit(round, motion))
      break;
    if (details_wanted())
      record_cut(
          problem, [&](BlockId b) { return round.block_number(b); }, motion,
          run_.name(), describe_motion(round, motion),
          evaluations_saved(problem, motion));
    if (meter)
      meter->add(motion, measures_);
    round.apply(motion);
    budget_.spend(motion, range.blocks().size());
    ++applied;
  }
  return applied;
}

void MotionDriver::count_copies(const CopyMeasures &more) {
  copies_.regions += more.regions;
  copies_.blocks += more.blocks;
  copies_.size += more.size;
  copies_.made_full += more.made_full;
}

bool MotionDriver::accepts(const Fault &fault) const {
  if (!fault)
    return true;
  const location_t where = DECL_SOURCE_LOCATION(cfun->decl);
  if (flag_checking)
    error_at(where, "preplus: the checker rejects the %qs plan for %qD: %s",
             run_.name(), cfun->decl, fault->c_str());
  else
    warning_at(where, 0, "preplus: dropped the %qs plan for %qD: %s", run_.name(),
               cfun->decl, fault->c_str());
  return false;
}

void MotionDriver::draw(const Round &round, const CutNetwork &network) const {
  const std::string function = function_name(cfun);
  const std::string title = function + ", " + run_.name() + " round " +
                            std::to_string(rounds_) + ": " +
                            round.describe(network.expr());
  const std::string name = unit_file_stem() + "-" + file_name_part(function) + "." +
                           std::to_string(cfun->funcdef_no) + "-" + run_.name() + "-" +
                           std::to_string(log_.sizes.solved) + ".dot";
  write_file(settings().dot_dir + "/" + name,
             to_graphviz(network, round.problem().graph, printable(title),
                         [&](BlockId b) { return round.block_number(b); }));
}

bool MotionDriver::admit(const Round &round, const Motion &motion) {
  const Problem &problem = round.problem();
  const BlockId hottest = *std::max_element(
      motion.deletes.begin(), motion.deletes.end(), [&](BlockId a, BlockId b) {
        return problem.block_count[a] < problem.block_count[b];
      });
  return run_.admit(round.location(motion.expr, hottest), [&] {
    return describe_motion(round, motion) + ": " +
           std::to_string(motion.deletes.size()) + " deleted (count " +
           to_string(evaluations_deleted(problem, motion)) + "), " +
           std::to_string(motion.inserts.size()) + " inserted (count " +
           to_string(evaluations_inserted(problem, motion)) + ")";
  });
}

void MotionDriver::refuse(const Round &round, ExprId expr,
                          const std::string &reason) const {
  run_.refuse(round.location(expr, no_id),
              [&] { return round.describe(expr) + " stays: " + reason; });
}

// Places the expressions again with no edge barred.  What that gains over PLAN is
// the price of safety.  The algorithm has given its own reasons for those EXPLAINED.
void MotionDriver::explain_refusals(const Round &round,
                                    const std::vector<ExprId> &exprs,
                                    const Placement &place, const Plan &plan,
                                    const std::set<ExprId> &explained) const {
  const Problem &problem = round.problem();
  Problem unbarred = problem;
  unbarred.barred = BitMatrix(problem.graph.num_edges(), problem.num_exprs());
  NetworkLog log = budgeted_log();
  const auto actual = gains(problem, plan);
  const auto possible = gains(problem, place(unbarred, exprs, log));
  const UpwardExposed computations(problem);

  for (const ExprId expr : exprs) {
    const Weight forgone = possible[expr].value_or(0) - actual[expr].value_or(0);
    std::string reason;
    if (forgone > 0 && !log_.exhausted()) {
      reason = problem.hazards.guarded.test(expr)
                   ? "it may trap or have another effect on a path that skips it"
                   : "the edge that it needs cannot take it";
      reason += " (would save " + to_string(forgone) + " evaluations)";
    } else if (!actual[expr] && explained.count(expr) == 0) {
      Weight count = 0;
      for (const BlockId b : computations.of(expr))
        count += problem.block_count[b];
      reason =
          log_.exhausted() ? "the work budget is spent" : "no placement is cheaper";
      reason += " (count " + to_string(count) + ")";
    } else {
      continue;
    }
    refuse(round, expr, reason);
  }
}

void MotionDriver::report(const char *placement_name) const {
  run_.set("placement", placement_name);
  run_.set("profile", has_measured_profile(cfun) ? "measured" : "guessed");
  run_.set("blocks", blocks_);
  run_.set("expressions", expressions_);
  run_.set("rounds", rounds_);
  run_.set("insertions", measures_.insertions);
  run_.set("deletions", measures_.deletions);
  run_.set("saves", measures_.saves);
  run_.set("predicated", measures_.predicated);
  // What copying made fully redundant was only partly so in the program as it came.
  const Weight made_full =
      std::clamp<Weight>(copies_.made_full, 0, measures_.full_removed);
  run_.set("full_removed", measures_.full_removed - made_full);
  run_.set("nonfull_removed", measures_.nonfull_removed + made_full);
  run_.set("copied_regions", copies_.regions);
  run_.set("copied_blocks", copies_.blocks);
  run_.set("copied_instructions", copies_.size);
  run_.set("blocked_evaluations", blocked_);
  run_.set("temporaries", measures_.motions);
  run_.set("lifetime_blocks", measures_.lifetime_blocks);
  run_.set("networks", log_.sizes.solved);
  run_.set("empty_networks", log_.sizes.empty);
  run_.set("network_nodes", log_.sizes.nodes);
  run_.set("network_arcs", log_.sizes.arcs);
  run_.set("largest_network", log_.sizes.largest);
}

} // namespace preplus
