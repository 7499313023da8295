#include "rtl-passes/post-ra/hoisting-problem.h"

#include "core/graph/dataflow.h"
#include "core/placement/pde.h"
#include "rtl-passes/common/memory-kills.h"
#include "rtl-passes/common/spill-slots.h"

namespace preplus {

namespace {

// For each hard register, a set of assignments.
class RegisterIndex {
public:
  explicit RegisterIndex(std::size_t exprs) : exprs_(exprs) {}

  void add(unsigned regno, ExprId expr) {
    if (!TEST_HARD_REG_BIT(used_, regno))
      sets_[regno] = BitVector(exprs_);
    SET_HARD_REG_BIT(used_, regno);
    sets_[regno].set(expr);
  }

  void add_all(const_rtx x, ExprId expr) {
    subrtx_iterator::array_type array;
    FOR_EACH_SUBRTX (iter, array, x, NONCONST)
      if (REG_P(*iter))
        for (unsigned regno = REGNO(*iter); regno < END_REGNO(*iter); ++regno)
          add(regno, expr);
  }

  // Calls VISIT with the set of each register in REGS.
  template <typename Visit> void for_each(HARD_REG_SET regs, Visit visit) const {
    regs &= used_;
    unsigned regno;
    hard_reg_set_iterator iter;
    EXECUTE_IF_SET_IN_HARD_REG_SET (regs, 0, regno, iter)
      visit(sets_[regno]);
  }

  void unite_into(HARD_REG_SET regs, Word *row) const {
    for_each(regs, [&](const BitVector &exprs) {
      for (std::size_t w = 0; w < exprs.words(); ++w)
        row[w] |= exprs[w];
    });
  }

private:
  std::size_t exprs_;
  HARD_REG_SET used_ = {};
  std::array<BitVector, FIRST_PSEUDO_REGISTER> sets_;
};

HARD_REG_SET registers_in(df_ref refs) {
  HARD_REG_SET regs = {};
  for (; refs; refs = DF_REF_NEXT_LOC(refs))
    SET_HARD_REG_BIT(regs, DF_REF_REGNO(refs));
  return regs;
}

HARD_REG_SET registers_live_into(basic_block bb) {
  HARD_REG_SET regs;
  REG_SET_TO_HARD_REG_SET(regs, DF_LR_IN(bb));
  return regs;
}

class Collector {
public:
  Collector(const FunctionGraph &graph, const AssignmentTable &table, Direction motion)
      : graph_(graph), table_(table), memory_(table.size(), motion),
        mentioning_(table.size()), assigning_(table.size()), clobbering_(table.size()),
        everything_(table.size()), risky_(table.size()), updates_(table.size()) {
    for (ExprId expr = 0; expr < table.size(); ++expr)
      index(expr);
    live_ = live_destinations();
  }

  AssignmentProblem hoisting() {
    AssignmentProblem result{graph_.make_problem(table_.size()), {}};
    Problem &problem = result.problem;
    problem.hazards.guarded = risky_;
    basic_block bb;
    FOR_EACH_BB_FN (bb, cfun)
      scan_for_hoisting(bb, result);
    for (EdgeId e = 0; e < graph_.flow().num_edges(); ++e) {
      std::copy_n(live_[graph_.flow().to(e)], problem.words(), problem.barred[e]);
      bar_edge(problem, e);
    }
    bar_unsafe_edges(problem);
    return result;
  }

  AssignmentProblem sinking() {
    AssignmentProblem result{graph_.make_reversed_problem(table_.size()), {}};
    Problem &problem = result.problem;
    basic_block bb;
    FOR_ALL_BB_FN (bb, cfun)
      scan_for_sinking(bb, result);
    problem.sinking = assignment_facts();
    bar_unless_holding(problem);
    for (EdgeId e = 0; e < graph_.flow().num_edges(); ++e)
      bar_edge(problem, e);
    return result;
  }

private:
  void watch(ExprId expr, const_rtx x) {
    mentioning_.add_all(x, expr);
    memory_.watch(expr, x, table_[expr].risk);
  }

  void index(ExprId expr) {
    const Assignment &assignment = table_[expr];
    everything_.set(expr);
    if (assignment.risk != Risk::none)
      risky_.set(expr);
    if (!assignment.repeatable)
      updates_.set(expr);
    watch(expr, assignment.source);
    if (table_.has_destinations()) {
      watch(expr, assignment.dest);
      if (MEM_P(assignment.dest))
        spills_.add(assignment.dest, expr);
      else
        assigning_.add_all(assignment.dest, expr);
    }
    rtx pattern = PATTERN(assignment.model);
    if (GET_CODE(pattern) == PARALLEL)
      for (int i = 1; i < XVECLEN(pattern, 0); ++i)
        clobbering_.add_all(XVECEXP(pattern, 0, i), expr);
  }

  template <typename Visit>
  void for_each_spill_read(rtx_insn *insn, Visit visit) const {
    if (!may_read_slots(insn))
      return;
    for (const ExprId expr : spills_.near(insn))
      if (may_read_slot(insn, table_[expr].dest))
        visit(expr);
  }

  // For each block, the assignments whose destination is live on entry.
  BitMatrix live_destinations() const {
    BitMatrix read(graph_.flow().num_blocks(), table_.size());
    BitMatrix overwritten = read;
    basic_block bb;
    rtx_insn *insn;
    FOR_EACH_BB_FN (bb, cfun)
      FOR_BB_INSNS_REVERSE (bb, insn) {
        if (!NONDEBUG_INSN_P(insn))
          continue;
        rtx set = PATTERN(insn);
        if (GET_CODE(set) == SET && is_spill_slot(SET_DEST(set)))
          for (const ExprId expr : spills_.near(insn))
            if (rtx_equal_p(table_[expr].dest, SET_DEST(set))) {
              overwritten.set(bb->index, expr);
              read.reset(bb->index, expr);
            }
        for_each_spill_read(insn, [&](ExprId expr) { read.set(bb->index, expr); });
      }
    BitMatrix live = solve_dataflow(graph_.flow(), Direction::backward, Paths::some,
                                    read, overwritten);
    FOR_ALL_BB_FN (bb, cfun)
      assigning_.unite_into(registers_live_into(bb), live[bb->index]);
    return live;
  }

  void write_registers(HARD_REG_SET regs, BlockScan &scan) const {
    mentioning_.for_each(regs, [&](const BitVector &exprs) {
      scan.kill(exprs);
      scan.interrupt(exprs);
    });
  }

  // Kills the assignments whose two sides INSN may make unequal.
  void scan_writes(rtx_insn *insn, BlockScan &scan) {
    // A free register is nearly always one that calls clobber.
    if (is_opaque(insn) || (CALL_P(insn) && !table_.has_destinations())) {
      scan.kill(everything_);
      scan.interrupt_all();
      return;
    }
    write_registers(registers_written(insn), scan);
    memory_.scan(insn, scan);
  }

  void scan_for_hoisting(basic_block bb, AssignmentProblem &result) {
    BlockScan scan(result.problem, bb->index);
    write_registers(registers_written_on_entry(bb), scan);
    rtx_insn *insn;
    FOR_BB_INSNS (bb, insn) {
      if (!NONDEBUG_INSN_P(insn))
        continue;
      const ExprId expr = table_.made_by(insn);
      const bool counts = expr != no_id && table_[expr].repeatable;
      if (counts && (scan.compute(expr) || !table_.has_destinations()))
        result.exposed[{expr, bb->index}] = insn;
      scan_writes(insn, scan);
      if (counts &&
          !reg_overlap_mentioned_p(SET_DEST(movable_set(insn)), table_[expr].source))
        scan.define(expr);
      if (const ExprId converse = table_.converse_of(insn); converse != no_id)
        scan.define(converse);
    }
  }

  void scan_for_sinking(basic_block bb, AssignmentProblem &result) {
    Problem &problem = result.problem;
    BlockScan scan(problem, bb->index);
    if (bb->index < NUM_FIXED_BLOCKS) {
      scan.kill(everything_);
    } else {
      rtx_insn *insn;
      FOR_BB_INSNS_REVERSE (bb, insn) {
        if (!NONDEBUG_INSN_P(insn))
          continue;
        const ExprId expr = table_.made_by(insn);
        if (expr != no_id && scan.compute(expr))
          result.exposed[{expr, bb->index}] = insn;
        scan_writes(insn, scan);
        scan_reads(insn, scan);
      }
      write_registers(registers_written_on_entry(bb), scan);
    }
    // An update must run just once, so it sinks past no join.
    if (!single_pred_p(bb))
      scan.kill(updates_);
    for (std::size_t w = 0; w < problem.words(); ++w) {
      problem.avloc[bb->index][w] = everything_[w] & ~live_[bb->index][w];
      problem.kill[bb->index][w] |= problem.avloc[bb->index][w];
    }
  }

  void scan_reads(rtx_insn *insn, BlockScan &scan) const {
    assigning_.for_each(registers_in(DF_INSN_USES(insn)),
                        [&](const BitVector &exprs) { scan.kill(exprs); });
    for_each_spill_read(insn, [&](ExprId expr) { scan.kill(expr); });
    if (is_barrier(insn))
      scan.kill(risky_);
  }

  // A converse does not make an assignment hold, since it may be sinking too.
  Assignments assignment_facts() {
    Problem forward = graph_.make_problem(table_.size());
    basic_block bb;
    rtx_insn *insn;
    FOR_EACH_BB_FN (bb, cfun) {
      BlockScan scan(forward, bb->index);
      write_registers(registers_written_on_entry(bb), scan);
      if (!single_pred_p(bb))
        scan.kill(updates_);
      FOR_BB_INSNS (bb, insn) {
        if (!NONDEBUG_INSN_P(insn))
          continue;
        scan_writes(insn, scan);
        // Another path must not raise a flag again, or read freed memory.
        if (is_barrier(insn))
          scan.kill(risky_);
        if (const ExprId expr = table_.made_by(insn); expr != no_id)
          scan.define(expr);
      }
    }
    return {forward.avloc, forward.kill, updates_};
  }

  void bar_edge(Problem &problem, EdgeId id) const {
    edge e = graph_.gcc_edge(id);
    if ((e->flags & EDGE_COMPLEX) || e->dest == EXIT_BLOCK_PTR_FOR_FN(cfun))
      problem.barred.fill_row(id, true);
    else
      clobbering_.unite_into(registers_live_into(e->dest), problem.barred[id]);
  }

  const FunctionGraph &graph_;
  const AssignmentTable &table_;
  AliasAnalysis aliases_;
  MemoryKills memory_;
  RegisterIndex mentioning_;
  RegisterIndex assigning_;
  RegisterIndex clobbering_;
  BitVector everything_;
  BitVector risky_;
  BitVector updates_;
  SlotIndex spills_;
  BitMatrix live_;
};

} // namespace

AssignmentProblem hoisting_problem(const FunctionGraph &graph,
                                   const AssignmentTable &table) {
  return Collector(graph, table, Direction::backward).hoisting();
}

AssignmentProblem sinking_problem(const FunctionGraph &graph,
                                  const AssignmentTable &table) {
  return Collector(graph, table, Direction::forward).sinking();
}

} // namespace preplus
