// The insns of a function, and where control goes from each block, at one moment.
//
// The ways out of a block are read from its jump, as the machine would, rather than
// from GCC's edges.

#ifndef PREPLUS_RTL_PASSES_VALIDATE_CAPTURE_H
#define PREPLUS_RTL_PASSES_VALIDATE_CAPTURE_H

#include "core/base/basics.h"
#include "rtl-passes/validate/snapshot.h"

namespace preplus::validate {

struct CapturedInsn {
  // Only for what no pass changes: its kind, its callee, whether it is of the frame.
  rtx_insn *insn;
  rtx pattern;
  rtx usage;
  bool may_throw;
};

struct CapturedBlock {
  // Its insns, but for debug insns.
  std::uint32_t first = 0;
  std::uint32_t last = 0;
  // Those that its jump names, in the order of the pattern and then of the table; the
  // one that it falls into; and the abnormal ones.
  std::vector<BlockId> successors;
  bool is_landing_pad = false;
  // The block that it is a copy of, or else itself.  It is only a hint.
  BlockId origin = 0;
};

struct Capture {
  // By GCC's index.
  std::vector<CapturedBlock> blocks;
  std::vector<CapturedInsn> insns;
  // Those that the caller relies on.
  HARD_REG_SET live_out = {};
  // Newer insns have at least this.
  int next_uid = 0;

  Span<CapturedInsn> insns_of(BlockId b) const {
    return {insns.data() + blocks[b].first, insns.data() + blocks[b].last};
  }
};

// It lasts until the function changes, unless it takes its patterns from SNAPSHOT.
Capture capture(const Snapshot *snapshot);

} // namespace preplus::validate

#endif
