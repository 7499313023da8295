// The primitive actions on loops.
//
// The loops that an action names are first opened: they leave SSA form and lose their
// control.  What remains is the paper's listing, with two empty blocks as brackets:
//
//     ──> head ──> body ──> end ──>
//
// The actions move, copy and delete brackets and what lies between them.  At the end,
// each pair of brackets becomes a loop again.

#ifndef PREPLUS_GIMPLE_PASSES_GOSPEL_REBUILD_H
#define PREPLUS_GIMPLE_PASSES_GOSPEL_REBUILD_H

#include "gimple-passes/gospel/editor.h"
#include "gimple-passes/gospel/loops.h"
#include "gimple-passes/gospel/segment.h"

namespace preplus::gospel {

struct OpenLoop {
  // Null once they are deleted.
  basic_block head;
  basic_block end;
  // False for brackets that only mark a body.
  bool repeats;
  tree lcv;
  // What the control variable is first assigned, and the same as a constant, if known.
  tree entry, init;
  tree_code code;
  tree bound;
  tree step;
  location_t test_location, step_location;
  unsigned owned_clique;
  bool is_finite;
  bool is_parallel;
  // From the profile: iterations for each entry, and in all.
  double trips, iterations;
};

// Just before or after an empty block.
struct Spot {
  basic_block marker;
  bool before;

  edge as_edge() const {
    return before ? single_pred_edge(marker) : single_succ_edge(marker);
  }
};

void set_parallel(class loop *loop, bool is_parallel);

class Rebuild {
public:
  Rebuild(Program &program, Variables &variables, Editor &editor, const Refusal &refuse)
      : program_(program), variables_(variables), editor_(editor), refuse_(refuse) {}

  // The loops come back in the same order.
  std::vector<OpenLoop *> open(const std::vector<class loop *> &chosen, Loops &loops);
  void close();

  // PART is Op::head, Op::end, Op::body, or anything else for the whole loop.
  Segment segment_of(OpenLoop &loop, Op part);
  Spot spot_at(const Place &place);

  void move(const Segment &segment, const Spot &spot);
  // For a head, LCV is the new loop's control variable.
  OpenLoop *copy(OpenLoop &loop, Op part, tree lcv, const Spot &spot);
  void remove(OpenLoop &loop, Op part);
  // Returns the blocks that start the two arms.
  std::pair<basic_block, basic_block> add_test(tree condition, const Spot &spot);
  void replace(OpenLoop &loop, tree variable, tree value);
  // ATTRIBUTE is init, final or step.
  void modify(OpenLoop &loop, Op attribute, tree value);
  // Some branch has been given a truth value, and will lose its dead arm.
  void note_decision() { has_decisions_ = true; }

private:
  Variables::Header isolate(class loop *loop, const Counter &counter);
  void remove_control(OpenLoop &loop, const Counter &counter, edge latch);
  std::vector<basic_block> enclosed(const Segment &segment) const;
  std::vector<basic_block> self_contained(const Segment &segment) const;
  void require_plain(const std::vector<basic_block> &blocks) const;
  basic_block add_control(const OpenLoop &loop);
  bool is_touched(basic_block bb) const;
  void repair_counts(const std::map<int, const OpenLoop *> &by_header);

  Program &program_;
  Variables &variables_;
  Editor &editor_;
  const Refusal &refuse_;
  std::deque<OpenLoop> loops_;
  // The blocks that were opened, and the index of the first new one.
  std::unordered_set<basic_block> region_;
  int first_new_block_ = 0;
  // For the loops that were not opened, the runs of the header for each entry.
  std::unordered_map<basic_block, double> header_runs_;
  std::size_t copied_ = 0;
  bool has_decisions_ = false;
};

} // namespace preplus::gospel

#endif
