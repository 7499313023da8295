// The statements that compute a term at the end of a block.

#ifndef PREPLUS_GIMPLE_PASSES_MOTION_MATERIALISATION_H
#define PREPLUS_GIMPLE_PASSES_MOTION_MATERIALISATION_H

#include "gimple-passes/motion/witnesses.h"

namespace preplus {

// It computes the term's last step afresh, and reads any other part from a name that
// holds it there.
class Materialisation {
public:
  Materialisation(Terms &terms, TermId term, basic_block bb);

  bool exists() const { return exists_; }
  int cost() const { return cost_; }
  int size() const { return static_cast<int>(steps_.size()); }
  // Whether it can run on any path through the block.
  bool is_safe(Witnesses &witnesses) const;

  // Appends the statements to CODE, and returns the name of the result.
  tree emit(gimple_seq *code) const;

private:
  void add_part(TermId part);
  void add_step(TermId id);
  bool can_load(TermId load) const;
  bool has_sure_addresses() const;
  Span<TermId> parts_of(const Term &step) const;

  Terms &terms_;
  basic_block bb_;
  // Each comes after its parts.
  std::vector<TermId> steps_;
  std::map<TermId, tree> ready_;
  int cost_ = 0;
  bool exists_ = true;
};

} // namespace preplus

#endif
