// A copy of the current function's RTL and flow graph, which can be put back.
//
// It holds garbage-collected memory, so it must not outlive the pass.

#ifndef PREPLUS_RTL_PASSES_VALIDATE_SNAPSHOT_H
#define PREPLUS_RTL_PASSES_VALIDATE_SNAPSHOT_H

#include "gcc-support/base/gcc-compat.h"

namespace preplus::validate {

class Snapshot {
public:
  Snapshot();

  // The pattern that INSN had, and the USAGE of a call; or null if INSN is newer.
  rtx pattern_of(const rtx_insn *insn) const;
  rtx usage_of(const rtx_insn *insn) const;

  // Afterwards, liveness is out of date, and the snapshot is used up.
  void restore();

private:
  struct SavedInsn {
    rtx_insn *insn;
    // Where its node lies in bytes_, and how long that is.
    std::uint32_t offset;
    std::uint32_t size;
    // Copies, since passes edit these in place.
    rtx pattern;
    rtx notes;
    rtx usage;
  };

  struct SavedEdge {
    basic_block source;
    basic_block target;
    int flags;
    profile_probability probability;
    location_t locus;
  };

  struct SavedBlock {
    basic_block bb;
    basic_block_def contents;
    rtl_bb_info ends;
  };

  void save_chain(rtx_insn *first);
  const SavedInsn *saved(const rtx_insn *insn) const;
  void restore_insns() const;
  void restore_graph() const;

  std::vector<SavedInsn> insns_;
  std::vector<unsigned char> bytes_;
  std::vector<int> by_uid_;
  rtx_insn *first_ = get_insns();
  rtx_insn *last_ = get_last_insn();
  std::vector<SavedBlock> blocks_;
  std::vector<SavedEdge> edges_;
  int block_indices_ = last_basic_block_for_fn(cfun);
  HARD_REG_SET ever_live_ = {};
};

} // namespace preplus::validate

#endif
