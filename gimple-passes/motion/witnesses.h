// Proves that a load cannot fault at a place where the program did not have it.

#ifndef PREPLUS_GIMPLE_PASSES_MOTION_WITNESSES_H
#define PREPLUS_GIMPLE_PASSES_MOTION_WITNESSES_H

#include "gimple-passes/motion/terms.h"

namespace preplus {

class Witnesses {
public:
  explicit Witnesses(Terms &terms) : terms_(terms) {}

  // Whether the bytes at ADDRESS can be read at the end of BB.  They can if they lie in
  // a declared object; or if every path has touched them, or has touched bytes close by
  // on both sides, and nothing has interrupted it since.
  bool is_readable_after(TermId address, basic_block bb);

  bool has_interruption(basic_block bb) { return summary(bb).interrupts; }

private:
  struct Summary {
    bool interrupts = false;
    // The addresses that the block touches after its last interruption.
    std::vector<TermId> touched;
  };
  enum class End { first, last };

  const Summary &summary(basic_block bb);
  bool is_in_object(TermId address) const;
  bool is_touched(TermId address, End end, basic_block bb);
  bool covers(TermId witness, TermId address, End end) const;

  Terms &terms_;
  std::unordered_map<basic_block, Summary> summaries_;
};

} // namespace preplus

#endif
