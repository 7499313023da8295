#include "rtl-passes/resource/candidates.h"

#include "rtl-passes/common/computations.h"

namespace preplus {

namespace {

// The SET of INSN, if INSN is an assignment to consider.
rtx sinkable_set(rtx_insn *insn, const_bitmap focus) {
  rtx set = NONJUMP_INSN_P(insn) ? sole_result(insn) : NULL_RTX;
  if (!set || !is_pseudo(SET_DEST(set)))
    return NULL_RTX;
  rtx dest = SET_DEST(set);
  rtx source = SET_SRC(set);
  // A number is worth moving only in order to follow its use.
  if (focus ? !bitmap_bit_p(focus, REGNO(dest)) : is_number(source))
    return NULL_RTX;
  // The note on the load of an argument gives the register its home on the stack.
  const bool movable =
      GET_MODE_CLASS(GET_MODE(dest)) != MODE_CC && has_movable_operands(source) &&
      !immovable_because(insn, source) && !find_reg_note(insn, REG_EQUIV, NULL_RTX);
  return movable ? set : NULL_RTX;
}

// Finds the assignments that no register keeps from the end of their block.
class Finder {
public:
  Finder(const FunctionGraph &graph, const_bitmap focus, SinkingCandidates &result)
      : graph_(graph), focus_(focus), result_(result), read_(max_reg_num()),
        written_(read_) {}

  void scan(basic_block bb) {
    read_.clear();
    written_.clear();
    rtx_insn *insn;
    FOR_BB_INSNS_REVERSE (bb, insn) {
      if (!NONDEBUG_INSN_P(insn))
        continue;
      if (rtx set = sinkable_set(insn, focus_)) {
        result_.evaluations += graph_.count(bb);
        if (reaches_end(insn, REGNO(SET_DEST(set))))
          record(insn, set);
      }
      df_ref ref;
      FOR_EACH_INSN_USE (ref, insn)
        read_.insert(DF_REF_REGNO(ref));
      FOR_EACH_INSN_DEF (ref, insn)
        written_.insert(DF_REF_REGNO(ref));
    }
  }

private:
  bool reaches_end(const rtx_insn *insn, unsigned dest) const {
    df_ref use;
    FOR_EACH_INSN_USE (use, insn)
      if (written_.contains(DF_REF_REGNO(use)))
        return false;
    return !read_.contains(dest) && !written_.contains(dest);
  }

  void record(rtx_insn *insn, rtx set) {
    AssignmentSet &all = result_.assignments;
    const ExprId known = all.find(SET_DEST(set), SET_SRC(set));
    all.add_occurrence(insn, known != no_id ? known : all.add(insn, set));
  }

  const FunctionGraph &graph_;
  const_bitmap focus_;
  SinkingCandidates &result_;
  // The registers that the rest of the block mentions.
  IdSet read_;
  IdSet written_;
};

} // namespace

SinkingCandidates find_sinking_candidates(const FunctionGraph &graph,
                                          const_bitmap focus) {
  SinkingCandidates result;
  Finder finder(graph, focus, result);
  basic_block bb;
  FOR_EACH_BB_FN (bb, cfun)
    finder.scan(bb);
  return result;
}

} // namespace preplus
