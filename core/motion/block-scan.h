// Derives a block's local properties from what happens in it, in order.

#ifndef PREPLUS_CORE_MOTION_BLOCK_SCAN_H
#define PREPLUS_CORE_MOTION_BLOCK_SCAN_H

#include "core/motion/problem.h"

namespace preplus {

// The problem's rows double as the state of the scan: they always describe the part
// of the block seen so far.
class BlockScan {
public:
  BlockScan(Problem &problem, BlockId block) : problem_(problem), block_(block) {}

  // EXPR is computed.  Returns whether the computation is upward exposed.
  bool compute(ExprId expr) {
    if (!problem_.hazards.interrupts.test(block_, expr))
      problem_.hazards.witness_first.set(block_, expr);
    const bool exposed = !problem_.kill.test(block_, expr);
    if (exposed)
      problem_.antloc.set(block_, expr);
    have_value(expr);
    return exposed;
  }

  // EXPR takes a new value, which is at hand without computing it.
  void define(ExprId expr) {
    kill(expr);
    have_value(expr);
  }

  // The value of EXPR may change.
  void kill(ExprId expr) {
    problem_.kill.set(block_, expr);
    problem_.avloc.reset(block_, expr);
  }
  void kill(const BitVector &exprs) {
    for (std::size_t w = 0; w < exprs.words(); ++w) {
      problem_.kill[block_][w] |= exprs[w];
      problem_.avloc[block_][w] &= ~exprs[w];
    }
  }

  // Whether EXPR is safe on one side of this point says nothing of the other.
  void interrupt(ExprId expr) {
    problem_.hazards.interrupts.set(block_, expr);
    problem_.hazards.witness_last.reset(block_, expr);
  }
  void interrupt(const BitVector &exprs) {
    for (std::size_t w = 0; w < exprs.words(); ++w) {
      problem_.hazards.interrupts[block_][w] |= exprs[w];
      problem_.hazards.witness_last[block_][w] &= ~exprs[w];
    }
  }
  void interrupt_all() {
    problem_.hazards.interrupts.fill_row(block_, true);
    problem_.hazards.witness_last.fill_row(block_, false);
  }

  // Word W of the expressions for which a kill here would change anything.
  Word killable(std::size_t w) const {
    return ~problem_.kill[block_][w] | problem_.avloc[block_][w];
  }

private:
  void have_value(ExprId expr) {
    problem_.avloc.set(block_, expr);
    problem_.hazards.witness_last.set(block_, expr);
  }

  Problem &problem_;
  BlockId block_;
};

} // namespace preplus

#endif
