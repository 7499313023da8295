#include "rtl-passes/common/interference.h"

namespace preplus {

void RegisterIndex::add(const_rtx x, ExprId expr) {
  subrtx_iterator::array_type array;
  FOR_EACH_SUBRTX (iter, array, x, NONCONST) {
    if (!REG_P(*iter))
      continue;
    if (!HARD_REGISTER_P(*iter)) {
      by_pseudo_[REGNO(*iter)].push_back(expr);
      continue;
    }
    for (unsigned regno = REGNO(*iter); regno < END_REGNO(*iter); ++regno) {
      if (!TEST_HARD_REG_BIT(used_, regno))
        by_hard_register_[regno] = BitVector(exprs_);
      SET_HARD_REG_BIT(used_, regno);
      by_hard_register_[regno].set(expr);
    }
  }
}

Interference::Interference(const FunctionGraph &graph, const AssignmentSet &assignments,
                           Direction motion)
    : graph_(graph), assignments_(assignments), memory_(assignments.size(), motion),
      mentioning_(assignments.size()), assigning_(assignments.size()),
      everything_(assignments.size()), risky_(everything_), updates_(everything_) {
  for (ExprId expr = 0; expr < assignments.size(); ++expr)
    index(expr);
}

void Interference::index(ExprId expr) {
  const Assignment &assignment = assignments_[expr];
  everything_.set(expr);
  if (assignment.risk != Risk::none)
    risky_.set(expr);
  if (assignment.is_update)
    updates_.set(expr);
  rtx watched = assignments_.has_destinations() ? assignment.set : assignment.source();
  if (!aliases_ && contains_mem_rtx_p(watched))
    aliases_.emplace();
  mentioning_.add(watched, expr);
  memory_.watch(expr, watched, assignment.risk);
  if (!assignments_.has_destinations())
    return;
  if (MEM_P(assignment.dest()))
    spills_.add(assignment.dest(), expr);
  else
    assigning_.add(assignment.dest(), expr);
}

void Interference::write(unsigned regno, BlockScan &scan) const {
  mentioning_.visit(regno, [&](const auto &exprs) {
    scan.kill(exprs);
    scan.interrupt(exprs);
  });
}

void Interference::write(HARD_REG_SET regs, BlockScan &scan) const {
  regs &= mentioning_.hard_registers();
  unsigned regno;
  hard_reg_set_iterator iter;
  EXECUTE_IF_SET_IN_HARD_REG_SET (regs, 0, regno, iter)
    write(regno, scan);
}

void Interference::scan_writes(rtx_insn *insn, BlockScan &scan) {
  // A free register is nearly always one that calls clobber.
  if ((reload_completed && is_opaque(insn)) ||
      (CALL_P(insn) && !assignments_.has_destinations())) {
    scan.kill(everything_);
    scan.interrupt_all();
    return;
  }
  write(registers_written(insn), scan);
  df_ref def;
  FOR_EACH_INSN_DEF (def, insn)
    if (!HARD_REGISTER_NUM_P(DF_REF_REGNO(def)))
      write(DF_REF_REGNO(def), scan);
  memory_.scan(insn, scan);
}

void Interference::scan_entry(basic_block bb, BlockScan &scan) const {
  write(registers_written_on_entry(bb), scan);
}

std::vector<ExprId> Interference::spills_read(rtx_insn *insn) const {
  std::vector<ExprId> read;
  if (!spills_.empty() && may_read_slots(insn))
    for (const ExprId expr : spills_.near(insn))
      if (may_read_slot(insn, assignments_[expr].dest()))
        read.push_back(expr);
  return read;
}

BitMatrix Interference::live_spills() const {
  BitMatrix read(graph_.flow().num_blocks(), assignments_.size());
  if (spills_.empty())
    return read;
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
          if (rtx_equal_p(assignments_[expr].dest(), SET_DEST(set))) {
            overwritten.set(bb->index, expr);
            read.reset(bb->index, expr);
          }
      for (const ExprId expr : spills_read(insn))
        read.set(bb->index, expr);
    }
  return solve_dataflow(graph_.flow(), Direction::backward, Paths::some, read,
                        overwritten);
}

BitMatrix Interference::live_destinations() const {
  BitMatrix live = live_spills();
  basic_block bb;
  FOR_ALL_BB_FN (bb, cfun) {
    unsigned regno;
    bitmap_iterator iter;
    EXECUTE_IF_SET_IN_BITMAP (DF_LR_IN(bb), 0, regno, iter)
      assigning_.visit(regno, AddToRow{live, std::size_t(bb->index)});
  }
  return live;
}

} // namespace preplus
