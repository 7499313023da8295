#include "rtl-passes/resource/rtl-sink.h"

#include "core/placement/pde.h"
#include "gcc-support/pass/motion-driver.h"
#include "rtl-passes/common/free-units.h"
#include "rtl-passes/resource/predication.h"
#include "gcc-support/cost/cost-model.h"
#include "rtl-passes/common/debug-binds.h"
#include "rtl-passes/common/replacement.h"
#include "rtl-passes/common/sinking-problem.h"
#include "rtl-passes/resource/candidates.h"

namespace preplus {

namespace {

// Sinking must save one execution in this many.  Less is lost in the noise of the
// profile, or to the jump of a split edge.
constexpr int margin_divisor = 8;

// A step of an induction variable is dead when the loop ends.  Saving that one
// execution would cost a jump in every iteration.
void bar_back_edges(const FlowGraph &flow, Problem &problem) {
  const std::vector<std::uint32_t> rank = flow.ranks();
  for (EdgeId e = 0; e < flow.num_edges(); ++e)
    if (rank[flow.to(e)] <= rank[flow.from(e)])
      problem.barred.fill_row(e, true);
}

AssignmentProblem problem_for(const FunctionGraph &graph,
                              const AssignmentSet &assignments) {
  if (assignments.size() == 0)
    return {};
  AssignmentProblem stated = sinking_problem(graph, assignments);
  bar_back_edges(graph.flow(), stated.problem);
  return stated;
}

class SinkingRound final : public Round {
public:
  SinkingRound(const_bitmap focus, Predicator &predicator)
      : candidates_(find_sinking_candidates(graph_, focus)),
        stated_(problem_for(graph_, candidates_.assignments)), range_(stated_.problem),
        predicator_(predicator) {}

  Weight evaluations() const { return candidates_.evaluations; }
  std::vector<ExprId> partially_dead() const {
    return candidates_.assignments.size() == 0 ? std::vector<ExprId>()
                                               : partially_redundant(problem());
  }
  // The registers that the sunk assignments read.  Theirs may follow.
  const_bitmap operands() { return operands_; }

  Plan place_by_resources(const Problem &problem, Span<ExprId> exprs,
                          const HotPaths &hot_paths, NetworkLog &log) const {
    std::optional<PathSets> paths = hot_paths.through(graph_);
    if (paths)
      paths = std::move(*paths).reversed();
    FreeUnits units(graph_, problem,
                    [&](ExprId expr) { return candidates_.assignments[expr].model; });
    const auto terms = [&](ExprId expr, const Predicate &predicate) {
      return predicator_.terms(graph_, candidates_.assignments[expr], predicate);
    };
    return resource_sensitive_sinking(problem, exprs, paths ? &*paths : nullptr, units,
                                      terms, log);
  }

  const Problem &problem() const override { return stated_.problem; }
  const char *verb() const override { return "sank"; }

  std::string describe(ExprId expr) const override {
    return str_pattern_slim(candidates_.assignments[expr].set);
  }

  dump_user_location_t location(ExprId expr, BlockId block) const override {
    return block == no_id ? candidates_.assignments[expr].model
                          : stated_.exposed.at({expr, block});
  }

  // Sunk assignments cannot conflict: each insertion gives its destination the value
  // that the original program had there.
  const char *obstacle(const Motion &motion) override {
    const Assignment &assignment = candidates_.assignments[motion.expr];
    if (!pays(evaluations_saved(problem(), motion) * margin_divisor + 1,
              evaluations_deleted(problem(), motion)))
      return "it is dead too seldom to be worth moving";
    insertions_.clear();
    for (std::size_t i = 0; i < motion.inserts.size(); ++i) {
      insertions_.push_back(make_insn_raw(
          copy_computation(assignment.model, assignment.set, assignment.dest())));
      if (recog_memoized(insertions_.back()) < 0)
        return "the target does not recognise a copy of its instruction";
    }
    return nullptr;
  }

  void apply(const Motion &motion) override {
    const Assignment &assignment = candidates_.assignments[motion.expr];
    for (std::size_t i = 0; i < motion.inserts.size(); ++i)
      insert(PATTERN(insertions_[i]), motion, motion.inserts[i]);

    df_ref use;
    FOR_EACH_INSN_USE (use, assignment.model)
      bitmap_set_bit(operands_, DF_REF_REGNO(use));
    remove_reg_equal_equiv_notes_for_regno(REGNO(assignment.dest()));
    if (MAY_HAVE_DEBUG_BIND_INSNS)
      mend_binds(assignment, motion);
    for (const BlockId b : motion.deletes) {
      rtx_insn *insn = stated_.exposed.at({motion.expr, b});
      // A predicated assignment does not end the life of the old value, so this does.
      if (!motion.predicates.empty())
        emit_insn_before(gen_rtx_CLOBBER(VOIDmode, assignment.dest()), insn);
      delete_insn(insn);
    }
  }

private:
  void insert(rtx pattern, const Motion &motion, EdgeId e) {
    const Assignment &assignment = candidates_.assignments[motion.expr];
    rtx_insn *insn = sequence_of([&] { emit_insn(pattern); });
    INSN_LOCATION(insn) = INSN_LOCATION(assignment.model);
    for (const Predicate &predicate : motion.predicates)
      if (predicate.insert == e) {
        const char *how = predicator_.predicate(insn, assignment.dest(),
                                                graph_.gcc_edge(predicate.guard));
        if (remarks_wanted())
          remark_done(assignment.model, describe(motion.expr) + " runs " + how);
      }
    insert_insn_on_edge(insn, graph_.gcc_edge(e));
  }

  // The destination is stale where the assignment is overdue, and may be where it is
  // dead.
  void mend_binds(const Assignment &assignment, const Motion &motion) {
    for (const BlockId b : motion.deletes)
      keep_for_debugger(stated_.exposed.at({motion.expr, b}), assignment.set);
    range_.analyse(motion);
    const std::set<BlockId> overdue(range_.blocks().begin(), range_.blocks().end());
    for (rtx_insn *bind : debug_uses_of(assignment.dest()))
      if (const BlockId b = BLOCK_FOR_INSN(bind)->index;
          overdue.count(b) != 0 || problem().avloc.test(b, motion.expr))
        rebind(bind, assignment.dest());
  }

  FunctionGraph graph_;
  SinkingCandidates candidates_;
  AssignmentProblem stated_;
  LiveRange range_;
  Predicator &predicator_;
  auto_bitmap operands_;
  // Made by obstacle, for apply.
  std::vector<rtx_insn *> insertions_;
};

Placement placement_for(Algorithm algorithm, const SinkingRound &round,
                        const HotPaths &hot_paths) {
  if (algorithm == Algorithm::resource)
    return [&](const Problem &problem, Span<ExprId> exprs, NetworkLog &log) {
      return round.place_by_resources(problem, exprs, hot_paths, log);
    };
  if (has_measured_profile(cfun))
    return profile_guided_pde;
  return [](const Problem &problem, Span<ExprId> exprs, NetworkLog &) {
    return partial_dead_code_elimination(problem, exprs);
  };
}

class SinkingPass final : public Pass {
public:
  // In `auto', it follows hoisting if a trial has chosen `resource'.
  bool is_wanted() const override {
    const Algorithm algorithm =
        replacement() ? replacement()->algorithm : settings().algorithm;
    return algorithm == Algorithm::pde || algorithm == Algorithm::resource;
  }

  void run(PassRun &run) override {
    if (!replacement()) {
      delete_unreachable_blocks();
      replacement() = Replacement{settings().algorithm};
    }
    const Algorithm algorithm = replacement()->algorithm;
    const HotPaths &hot_paths = replacement()->hot_paths;
    MotionDriver driver(run);
    Predicator predicator;
    Weight evaluations = 0;
    auto_bitmap focus;
    for (unsigned number = 1; number <= settings().rounds; ++number) {
      df_analyze();
      SinkingRound round(number == 1 ? nullptr : static_cast<bitmap>(focus),
                         predicator);
      if (number == 1)
        evaluations = round.evaluations();
      if (driver.run(round, round.partially_dead(),
                     placement_for(algorithm, round, hot_paths)) == 0)
        break;
      commit_edge_insertions();
      predicator.confine_operands();
      bitmap_copy(focus, round.operands());
    }
    predicator.lower();
    driver.report(name_of(algorithm));
    run.set_evaluations(evaluations, evaluations - driver.evaluations_removed());
    if (algorithm == Algorithm::resource)
      run.set("paths", hot_paths.origin());
  }

  void finish(Outcome outcome) override {
    replacement()->has_changed_code |= outcome == Outcome::changed;
    finish_replacement();
    if (outcome == Outcome::undone && !replacement()->has_changed_code)
      replacement().reset();
  }
};

} // namespace

std::unique_ptr<Pass> make_rtl_sink_pass() { return std::make_unique<SinkingPass>(); }

} // namespace preplus
