// Takes some loops out of SSA form, and back.
//
// In between, their code assigns plain variables, as in the paper.  So it can be cut,
// moved and copied with no thought for PHIs, and GCC's renamer finds the new ones.

#ifndef PREPLUS_GIMPLE_PASSES_GOSPEL_VARIABLES_H
#define PREPLUS_GIMPLE_PASSES_GOSPEL_VARIABLES_H

#include "gimple-passes/gospel/program.h"

namespace preplus::gospel {

class Variables {
public:
  // A loop whose header will hold no code.  Both of its edges into the header come from
  // blocks with no other successor.  Its control variable is left to the caller.
  struct Header {
    edge entry;
    edge latch;
    tree lcv;
  };

  void demote(const std::vector<basic_block> &blocks,
              const std::vector<Header> &headers);

  // A copy of VALUE that reads the variables in place of their old SSA names.
  tree of(tree value) const;
  tree temporary(tree type, const char *name = nullptr);

  // STMT only passes a value on, and should go if it is a copy in the end.
  void note_passing(gimple *stmt);
  void note_copy(gimple *original, gimple *copy);

  // Returns whether every use has a definition.
  bool restore();

private:
  void pass_at_end(basic_block bb, tree variable, tree value);
  void replace_phis(basic_block bb, const Header *header);
  void replace_name(tree name, const std::unordered_set<basic_block> &region);
  void propagate_copies();

  std::vector<tree> names_;
  std::unordered_map<tree, tree> variable_of_;
  std::vector<tree> variables_;
  std::vector<gimple *> passing_;
  std::unordered_set<gimple *> is_passing_;
};

} // namespace preplus::gospel

#endif
