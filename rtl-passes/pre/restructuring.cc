#include "rtl-passes/pre/restructuring.h"

#include "core/check/checker.h"
#include "gcc-support/cost/cost-model.h"
#include "rtl-passes/pre/block-copies.h"
#include "rtl-passes/pre/costs.h"

namespace preplus {

namespace {

// Each copy is followed by an analysis of the whole function.  This keeps their sum
// linear in its size, up to a few seconds.
constexpr std::size_t base_work = 200'000;
constexpr std::size_t work_per_edge = 4'000;
constexpr std::size_t max_work = 10'000'000;
// An estimate only decides whether to hold a trial, so it gets a part of that.
constexpr std::size_t estimate_divisor = 4;

const char *describe(CopyRefusal::Reason reason) {
  switch (reason) {
  case CopyRefusal::uncopyable:
    return "every path through it has a block that cannot be copied";
  case CopyRefusal::irreducible:
    return "keeping its loop reducible needs a block that cannot be copied";
  case CopyRefusal::growth:
    return "its copy would pass the limit on growth";
  case CopyRefusal::unprofitable:
    return "the benefit does not pay for the size of its copy";
  case CopyRefusal::work:
    return "the work budget is spent";
  }
  gcc_unreachable();
}

std::string describe(const PreRound &round, const CopyStep &step) {
  std::string text = "copied " + std::to_string(step.blocks) + " blocks (" +
                     std::to_string(step.size) + " instructions) for " +
                     round.describe(step.exprs.front());
  if (step.exprs.size() > 1)
    text += " and " + std::to_string(step.exprs.size() - 1) + " more";
  return text + ": benefit " + to_string(static_cast<Weight>(step.benefit));
}

// Returns how many of PLAN's steps `limit' admits.
std::size_t admit(const PreRound &round, const CopyPlan &plan, PassRun &run) {
  std::size_t admitted = 0;
  for (const CopyStep &step : plan.steps) {
    if (!run.admit(round.location(step.exprs.front(), no_id),
                   [&] { return describe(round, step); }))
      break;
    ++admitted;
  }
  return admitted;
}

CopyMeasures measure(const Problem &problem, const CopyPlan &plan) {
  CopyMeasures measures;
  measures.regions = plan.steps.size();
  for (const CopyStep &step : plan.steps) {
    measures.blocks += step.blocks;
    measures.size += step.size;
  }
  measures.made_full =
      fully_redundant(restructured(problem, plan.copies)) - fully_redundant(problem);
  return measures;
}

} // namespace

RegionCopier::RegionCopier(Algorithm algorithm) : algorithm_(algorithm) {
  budget_.growth = std::uint64_t{function_size().size} * settings().growth / 100;
  budget_.work = std::min(base_work + work_per_edge * n_edges_for_fn(cfun), max_work);
}

// PgPRE counts evaluations, as published.  Auto counts what the cost model does.
CopyPrices RegionCopier::prices(const PreRound &round, Span<ExprId> exprs) const {
  CopyPrices result;
  result.epsilon = settings().epsilon / 100.0;
  if (algorithm_ != Algorithm::automatic) {
    result.threshold =
        static_cast<double>(deterrent(Weight{settings().threshold} * hot_count()));
    return result;
  }
  result.threshold = static_cast<double>(size_cost(insn_bytes)) / plain_cost;
  result.worth.resize(round.candidates().size());
  for (const ExprId expr : exprs)
    result.worth[expr] =
        static_cast<double>(saving_by_reuse(round.candidates()[expr])) / plain_cost;
  return result;
}

CopyPlan RegionCopier::plan(const PreRound &round, const CopyRules &rules,
                            Span<ExprId> exprs, CopyBudget &budget) const {
  if (algorithm_ == Algorithm::compre)
    return compre_restructuring(round.problem(), rules, exprs, budget);
  return pgpre_restructuring(round.problem(), rules, exprs, prices(round, exprs),
                             budget);
}

Weight RegionCopier::expected_gain(const PreRound &round, Span<ExprId> exprs) const {
  CopyBudget budget = budget_;
  budget.work /= estimate_divisor;
  Weight gain = 0;
  for (const CopyStep &step :
       plan(round, copy_rules(round.graph()), exprs, budget).steps)
    gain += static_cast<Weight>(step.benefit) -
            size_cost(insn_bytes) * step.size / plain_cost;
  return gain;
}

bool RegionCopier::run(const PreRound &round, Span<ExprId> exprs,
                       MotionDriver &driver) {
  if (exprs.empty())
    return false;
  const CopyRules rules = copy_rules(round.graph());
  CopyBudget before = budget_;
  CopyPlan chosen = plan(round, rules, exprs, budget_);
  for (const CopyRefusal &refusal : chosen.refusals)
    driver.pass_run().refuse(round.location(refusal.expr, no_id), [&] {
      return "a region of " + round.describe(refusal.expr) +
             " stays: " + describe(refusal.reason);
    });

  const auto sound = [&] {
    return !chosen.steps.empty() &&
           driver.accepts(check_copies(round.problem().graph, rules, chosen.copies));
  };
  if (!sound())
    return false;
  before.steps = admit(round, chosen, driver.pass_run());
  if (before.steps < chosen.steps.size()) {
    chosen = plan(round, rules, exprs, before);
    if (!sound())
      return false;
  }
  if (statistics_wanted())
    driver.count_copies(measure(round.problem(), chosen));
  copy_blocks(chosen.copies);
  return true;
}

} // namespace preplus
