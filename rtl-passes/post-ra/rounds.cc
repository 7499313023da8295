#include "rtl-passes/post-ra/rounds.h"

#include "core/placement/priced-motion.h"
#include "gcc-support/cost/code-cost.h"
#include "gcc-support/cost/cost-model.h"
#include "rtl-passes/post-ra/hoisting-problem.h"
#include "rtl-passes/post-ra/free-registers.h"
#include "core/placement/pde.h"
#include "rtl-passes/common/debug-binds.h"
#include "rtl-passes/common/movable.h"
#include "rtl-passes/common/sinking-problem.h"
#include "rtl-passes/post-ra/assignment-table.h"

namespace preplus {

namespace {

// No predicate is to be had after allocation.
AssignmentProblem plain_sinking_problem(const FunctionGraph &graph,
                                        const AssignmentSet &assignments) {
  AssignmentProblem stated = sinking_problem(graph, assignments);
  bar_unless_holding(stated.problem);
  return stated;
}

// An assignment costs the same wherever it is, so its cost in the unit table only
// says how much size and how many jumps a colder place is worth.
class AssignmentPrices final : public Prices {
public:
  AssignmentPrices(const FunctionGraph &graph, const AssignmentSet &table,
                   const Problem &problem)
      : graph_(graph), table_(table), problem_(problem),
        split_(problem.graph.num_edges()), costs_(table.size()) {}

  Weight keep(ExprId expr, BlockId block) const override {
    return time_cost(problem_.block_count[block], cost_of(expr)) + size_of(expr);
  }
  Weight insert(ExprId expr, EdgeId e) const override {
    const Count count = problem_.edge_count[e];
    return new_time_cost(count, cost_of(expr)) + size_of(expr) +
           (split_[e] ? 0 : split_cost(graph_.gcc_edge(e), count));
  }
  // A copy from a free register usually goes away, but not always.
  Weight save(ExprId, BlockId block) const override {
    return table_.has_destinations() ? 0 : time_cost(problem_.block_count[block]) / 4;
  }
  Weight hold(ExprId, BlockId) const override { return 0; }
  void commit(const Motion &motion, Span<BlockId>) override {
    for (const EdgeId e : motion.inserts)
      split_[e] = true;
  }

private:
  int cost_of(ExprId expr) const {
    if (costs_[expr] == 0)
      costs_[expr] = operation_cost(table_[expr].model);
    return costs_[expr];
  }
  Weight size_of(ExprId expr) const { return size_cost(bytes_of(table_[expr].model)); }

  const FunctionGraph &graph_;
  const AssignmentSet &table_;
  const Problem &problem_;
  std::vector<bool> split_;
  // Zero until first asked for.
  mutable std::vector<int> costs_;
};

class AssignmentRound : public Round {
public:
  using Collect = AssignmentProblem (*)(const FunctionGraph &, const AssignmentSet &);

  using Find = AssignmentSet (*)(const FunctionGraph &);

  AssignmentRound(Find find, Collect collect)
      : table_(find(graph_)), stated_(collect(graph_, table_)),
        range_(stated_.problem) {}

  bool run(MotionDriver &driver) {
    const auto place = [&](const Problem &problem, Span<ExprId> exprs,
                           NetworkLog &log) {
      AssignmentPrices prices(graph_, table_, problem);
      return priced_motion(problem, exprs, prices, log);
    };
    if (driver.run(*this, partially_redundant(problem()), place) == 0)
      return false;
    commit_edge_insertions();
    return true;
  }

  const Problem &problem() const override { return stated_.problem; }

  std::string describe(ExprId expr) const override {
    const std::string dest = str_pattern_slim(table_[expr].dest());
    return dest + "=" + str_pattern_slim(table_[expr].source());
  }

  dump_user_location_t location(ExprId expr, BlockId block) const override {
    return block == no_id ? table_[expr].model : exposed(expr, block);
  }

protected:
  // A copy of INSN's pattern that sets DEST.
  static rtx pattern_setting(rtx dest, const rtx_insn *insn) {
    rtx pattern = copy_insn(PATTERN(insn));
    SET_DEST(GET_CODE(pattern) == SET ? pattern : XVECEXP(pattern, 0, 0)) =
        copy_rtx(dest);
    return pattern;
  }

  void insert(const Motion &motion, rtx dest) {
    for (const EdgeId e : motion.inserts) {
      rtx pattern = pattern_setting(dest, table_[motion.expr].model);
      forget_local_facts(pattern);
      start_sequence();
      INSN_LOCATION(emit_insn(pattern)) = UNKNOWN_LOCATION;
      rtx_insn *sequence = get_insns();
      end_sequence();
      insert_insn_on_edge(sequence, graph_.gcc_edge(e));
    }
  }

  // Moves an assignment, destination and all.  In each block where the destination no
  // longer has its old value, calls MEND_BINDS with the insn to be deleted, if any.
  template <typename Mend> void move(const Motion &motion, Mend mend_binds) {
    insert(motion, table_[motion.expr].dest());
    if (MAY_HAVE_DEBUG_BIND_INSNS)
      for (const BlockId b : live_range(motion))
        mend_binds(FunctionGraph::gcc_block(b), problem().antloc.test(b, motion.expr)
                                                    ? exposed(motion.expr, b)
                                                    : nullptr);
    for (const BlockId b : motion.deletes)
      delete_insn(exposed(motion.expr, b));
  }

  const AssignmentSet &table() const { return table_; }
  const std::vector<BlockId> &live_range(const Motion &motion) {
    range_.analyse(motion);
    return range_.blocks();
  }

  rtx_insn *exposed(ExprId expr, BlockId block) const {
    return stated_.exposed.at({expr, block});
  }

private:
  FunctionGraph graph_;
  AssignmentSet table_;
  AssignmentProblem stated_;
  LiveRange range_;
};

class HoistingRound final : public AssignmentRound {
public:
  HoistingRound()
      : AssignmentRound(hot_assignments, hoisting_problem),
        claims_(problem().graph.num_blocks()) {}

  const char *verb() const override { return "hoisted"; }

  // Two assignments may each find the same destination dead.
  const char *obstacle(const Motion &motion) override {
    for (const BlockId b : live_range(motion))
      for (const_rtx claimed : claims_[b])
        if (mentions(claimed, table()[motion.expr].dest()))
          return "another value has just taken its destination";
    return nullptr;
  }

  void apply(const Motion &motion) override {
    for (const BlockId b : live_range(motion))
      claims_[b].push_back(table()[motion.expr].dest());
    move(motion, [&](basic_block bb, rtx_insn *deleted) {
      rebind(BB_HEAD(bb), deleted ? deleted : BB_END(bb), table()[motion.expr].dest(),
             NULL_RTX);
    });
  }

private:
  std::vector<std::vector<const_rtx>> claims_;
};

// Sunk assignments cannot conflict: each insertion gives its destination the value
// that the original program had there.
class SinkingRound final : public AssignmentRound {
public:
  SinkingRound() : AssignmentRound(hot_assignments, plain_sinking_problem) {}

  const char *verb() const override { return "sank"; }
  const char *obstacle(const Motion &) override { return nullptr; }

  void apply(const Motion &motion) override {
    const Assignment &assignment = table()[motion.expr];
    move(motion, [&](basic_block bb, rtx_insn *deleted) {
      rebind(deleted ? deleted : BB_HEAD(bb), BB_END(bb), assignment.dest(),
             deleted ? assignment.source() : NULL_RTX);
    });
  }
};

class FreeRegisterRound final : public AssignmentRound {
public:
  FreeRegisterRound() : AssignmentRound(hot_values, hoisting_problem) {}

  const char *verb() const override { return "kept in a free register"; }

  const char *obstacle(const Motion &motion) override {
    const Assignment &assignment = table()[motion.expr];
    blocks_ = live_range(motion);
    blocks_.insert(blocks_.end(), motion.saves.begin(), motion.saves.end());
    register_ = free_.find(assignment.dest(), blocks_);
    if (!register_)
      return "no register is free";
    const auto can_set_it = [&](const rtx_insn *insn) {
      return !insn_invalid_p(make_insn_raw(pattern_setting(register_, insn)), false);
    };
    if (!can_set_it(assignment.model) ||
        !std::all_of(motion.saves.begin(), motion.saves.end(),
                     [&](BlockId b) { return can_set_it(exposed(motion.expr, b)); }))
      return "it cannot be computed into the free register";
    return nullptr;
  }

  void apply(const Motion &motion) override {
    free_.claim(register_, blocks_);
    insert(motion, register_);
    std::set<BlockId> blocks(motion.deletes.begin(), motion.deletes.end());
    // A block whose one occurrence is deleted has nothing left to save.
    for (const BlockId b : motion.saves)
      if (rtx_insn *insn = exposed(motion.expr, b); blocks.insert(b).second)
        emit_insn_before_setloc(pattern_setting(register_, insn), insn,
                                INSN_LOCATION(insn));
    for (const BlockId b : blocks) {
      rtx_insn *insn = exposed(motion.expr, b);
      emit_insn_before_setloc(
          gen_rtx_SET(SET_DEST(movable_set(insn)), copy_rtx(register_)), insn,
          INSN_LOCATION(insn));
      delete_insn(insn);
    }
  }

private:
  FreeRegisters free_;
  // Found by obstacle, for apply.
  std::vector<BlockId> blocks_;
  rtx register_ = NULL_RTX;
};

} // namespace

bool hoist_assignments(MotionDriver &driver) { return HoistingRound().run(driver); }

bool hoist_into_free_registers(MotionDriver &driver) {
  return FreeRegisterRound().run(driver);
}

bool sink_assignments(MotionDriver &driver) { return SinkingRound().run(driver); }

} // namespace preplus
