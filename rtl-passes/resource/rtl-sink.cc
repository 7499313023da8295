#include "rtl-passes/resource/rtl-sink.h"

#include "core/placement/pde.h"
#include "gcc-support/pass/motion-driver.h"
#include "gcc-support/report/remarks.h"
#include "rtl-passes/common/free-units.h"
#include "rtl-passes/resource/predication.h"

namespace preplus {

namespace {

// Sinking must save one execution in this many.  Less is lost in the noise of the
// profile, or to the jump of a split edge.
constexpr int margin_divisor = 8;

std::vector<rtx_insn *> debug_users(const_rtx reg) {
  std::vector<rtx_insn *> users;
  for (df_ref use = DF_REG_USE_CHAIN(REGNO(reg)); use; use = DF_REF_NEXT_REG(use))
    if (!DF_REF_IS_ARTIFICIAL(use) && DEBUG_BIND_INSN_P(DF_REF_INSN(use)))
      users.push_back(DF_REF_INSN(use));
  return users;
}

void rebind(rtx_insn *bind, rtx value) {
  INSN_VAR_LOCATION_LOC(bind) = value;
  df_insn_rescan(bind);
}

// INSN, which makes ASSIGNMENT, is about to go.  Gives the debug binds that only it
// reaches a debug temporary with its value.
void keep_for_debugger(const Sinkable &assignment, rtx_insn *insn) {
  rtx dest = assignment.dest();
  std::vector<rtx_insn *> binds;
  if (DF_REG_DEF_COUNT(REGNO(dest)) == 1)
    binds = debug_users(dest);
  else
    for (rtx_insn *next = insn; next != BB_END(BLOCK_FOR_INSN(insn));)
      if (next = NEXT_INSN(next);
          DEBUG_BIND_INSN_P(next) && reg_mentioned_p(dest, PATTERN(next)))
        binds.push_back(next);
  if (binds.empty())
    return;
  rtx temporary = make_debug_expr_from_rtl(dest);
  emit_debug_insn_before(
      gen_rtx_VAR_LOCATION(GET_MODE(dest), DEBUG_EXPR_TREE_DECL(temporary),
                           copy_rtx(assignment.source()), VAR_INIT_STATUS_INITIALIZED),
      insn);
  for (rtx_insn *bind : binds)
    rebind(bind, simplify_replace_rtx(INSN_VAR_LOCATION_LOC(bind), dest, temporary));
}

class SinkingRound final : public Round {
public:
  SinkingRound(const_bitmap focus, Predicator &predicator)
      : stated_(collect_sinking_problem(graph_, focus)), range_(stated_.problem),
        predicator_(predicator) {}

  Weight evaluations() const { return stated_.evaluations; }
  std::vector<ExprId> partially_dead() const {
    return stated_.assignments.empty() ? std::vector<ExprId>()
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
                    [&](ExprId expr) { return stated_.assignments[expr].model(); });
    const auto terms = [&](ExprId expr, const Predicate &predicate) {
      return predicator_.terms(graph_, stated_.assignments[expr], predicate);
    };
    return resource_sensitive_sinking(problem, exprs, paths ? &*paths : nullptr, units,
                                      terms, log);
  }

  const Problem &problem() const override { return stated_.problem; }
  const char *verb() const override { return "sank"; }

  std::string describe(ExprId expr) const override {
    return str_pattern_slim(stated_.assignments[expr].set);
  }

  dump_user_location_t location(ExprId expr, BlockId block) const override {
    const Sinkable &assignment = stated_.assignments[expr];
    return block == no_id ? assignment.model() : assignment.occurrence_in(block);
  }

  // Sunk assignments cannot conflict: each insertion gives its destination the value
  // that the original program had there.
  const char *obstacle(const Motion &motion) override {
    const Sinkable &assignment = stated_.assignments[motion.expr];
    if (!settings().stress && evaluations_saved(problem(), motion) * margin_divisor <
                                  evaluations_deleted(problem(), motion))
      return "it is dead too seldom to be worth moving";
    insertions_.clear();
    for (std::size_t i = 0; i < motion.inserts.size(); ++i) {
      insertions_.push_back(make_insn_raw(
          copy_computation(assignment.model(), assignment.set, assignment.dest())));
      if (recog_memoized(insertions_.back()) < 0)
        return "the target does not recognise a copy of its instruction";
    }
    return nullptr;
  }

  void apply(const Motion &motion) override {
    const Sinkable &assignment = stated_.assignments[motion.expr];
    for (std::size_t i = 0; i < motion.inserts.size(); ++i)
      insert(PATTERN(insertions_[i]), motion, motion.inserts[i]);

    df_ref use;
    FOR_EACH_INSN_USE (use, assignment.model())
      bitmap_set_bit(operands_, DF_REF_REGNO(use));
    remove_reg_equal_equiv_notes_for_regno(REGNO(assignment.dest()));
    if (MAY_HAVE_DEBUG_BIND_INSNS)
      mend_binds(assignment, motion);
    for (const BlockId b : motion.deletes) {
      rtx_insn *insn = assignment.occurrence_in(b);
      // A predicated assignment does not end the life of the old value, so this does.
      if (!motion.predicates.empty())
        emit_insn_before(gen_rtx_CLOBBER(VOIDmode, assignment.dest()), insn);
      delete_insn(insn);
    }
  }

private:
  void insert(rtx pattern, const Motion &motion, EdgeId e) {
    const Sinkable &assignment = stated_.assignments[motion.expr];
    rtx_insn *insn = sequence_of([&] { emit_insn(pattern); });
    INSN_LOCATION(insn) = INSN_LOCATION(assignment.model());
    for (const Predicate &predicate : motion.predicates)
      if (predicate.insert == e) {
        const char *how = predicator_.predicate(insn, assignment.dest(),
                                                graph_.gcc_edge(predicate.guard));
        if (remarks_wanted())
          remark_done(assignment.model(), describe(motion.expr) + " runs " + how);
      }
    insert_insn_on_edge(insn, graph_.gcc_edge(e));
  }

  // The destination is stale where the assignment is overdue, and may be where it is
  // dead.
  void mend_binds(const Sinkable &assignment, const Motion &motion) {
    for (const BlockId b : motion.deletes)
      keep_for_debugger(assignment, assignment.occurrence_in(b));
    range_.analyse(motion);
    const std::set<BlockId> overdue(range_.blocks().begin(), range_.blocks().end());
    for (rtx_insn *bind : debug_users(assignment.dest()))
      if (const BlockId b = BLOCK_FOR_INSN(bind)->index;
          overdue.count(b) != 0 || problem().avloc.test(b, motion.expr))
        rebind(bind, gen_rtx_UNKNOWN_VAR_LOC());
  }

  FunctionGraph graph_;
  SinkingProblem stated_;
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

} // namespace

bool sink_pseudo_assignments(Algorithm algorithm, const HotPaths &hot_paths) {
  MotionDriver driver("rtl-sink");
  if (algorithm == Algorithm::resource)
    driver.note_paths(hot_paths.origin());
  Predicator predicator;
  Weight evaluations = 0;
  bool changed = false;
  auto_bitmap focus;
  for (unsigned number = 1; number <= settings().rounds; ++number) {
    df_analyze();
    SinkingRound round(number == 1 ? nullptr : static_cast<bitmap>(focus), predicator);
    if (number == 1)
      evaluations = round.evaluations();
    if (driver.run(round, round.partially_dead(),
                   placement_for(algorithm, round, hot_paths)) == 0)
      break;
    changed = true;
    commit_edge_insertions();
    predicator.confine_operands();
    bitmap_copy(focus, round.operands());
  }
  predicator.lower();
  driver.report(evaluations, name_of(algorithm));
  return changed;
}

} // namespace preplus
