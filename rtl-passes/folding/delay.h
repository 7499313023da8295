// Delays one assignment to a pseudo, and folds it into the uses that it passes.
//
//     p = p + 4                     x = [p + 4]
//     x = [p]                       if x goto out  -->  out: p = p + 4
//     if x goto out        ==>      p = p + 8
//     p = p + 4
//
// The assignment is pending in an acyclic region that it dominates, and is made on the
// region's border wherever its result is live.  A minimum cut finds the cheapest
// border.

#ifndef PREPLUS_RTL_PASSES_FOLDING_DELAY_H
#define PREPLUS_RTL_PASSES_FOLDING_DELAY_H

#include "core/graph/max-flow.h"
#include "rtl-passes/folding/live-graph.h"

namespace preplus {

class Delay {
public:
  // Whether INSN sets a pseudo from pseudos alone, and can do no harm.
  static bool is_candidate(rtx_insn *insn);

  Delay(LiveGraph &graph, MaxFlow &network, rtx_insn *insn);

  std::string assignment() const;

  // Finds the cheapest border.  Returns why the insn had better stay, or null.
  const char *plan();
  // These two need a plan.
  std::string describe() const;
  void apply();

private:
  // An insn that the assignment passes, and the source as it is spelled before it.
  struct Passing {
    rtx_insn *insn;
    rtx source;
  };

  // The part of one block in which the assignment can be pending.
  struct Segment {
    basic_block bb;
    NodeId node;
    // As it is spelled at the end of the segment.
    rtx source;
    // Those that read the result, debug insns included.
    std::vector<Passing> users = {};
    // The insn before which the assignment must be made, or null.
    rtx_insn *stop = nullptr;
    bool reaches_end = false;
  };

  enum class Step { passes, ends, stops };

  void explore(Segment &segment, rtx_insn *first);
  Step step_over(Segment &segment, rtx_insn *insn);
  void follow_edges(std::size_t index);
  bool propose_fold(rtx_insn *user, rtx source) const;
  rtx rebased(rtx source, const_rtx set) const;
  rtx pattern_for(rtx source) const;

  using IsLive = std::function<bool(unsigned regno)>;
  int cost_where(rtx source, const IsLive &is_live) const;
  Weight price_where(rtx source, Count count, const IsLive &is_live) const;
  Weight price_on(edge e, rtx source) const;

  const Segment *segment_in(basic_block bb) const;
  bool is_pending(const Segment *segment) const;
  std::vector<edge> border_edges(const Segment &segment) const;
  void fold_users(const Segment &segment) const;
  void note_pending(basic_block bb) const;

  LiveGraph &graph_;
  MaxFlow &network_;
  rtx_insn *insn_;
  rtx dest_;
  rtx source_;
  std::vector<unsigned> operands_;
  std::vector<unsigned> clobbers_;
  // The insn needs a copy first if all of these live on.
  std::vector<unsigned> tied_;
  std::deque<Segment> segments_;
  int steps_left_;
};

} // namespace preplus

#endif
