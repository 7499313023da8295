// Whether two memory references can touch the same bytes, perhaps in different
// iterations.  GCC's alias oracle assumes that an SSA name has the same value in both.

#ifndef PREPLUS_GIMPLE_PASSES_GOSPEL_REFERENCES_H
#define PREPLUS_GIMPLE_PASSES_GOSPEL_REFERENCES_H

#include "gimple-passes/gospel/loops.h"

namespace preplus::gospel {

// What a statement reads or writes.
struct Reference {
  gimple *stmt;
  // Null for whatever a call, an asm or a return touches.
  tree place;
  bool writes;
};

// The memory that STMT reads or WRITES, if any.
std::optional<Reference> reference_of(gimple *stmt, bool writes);

// Whether A and then B, of which one writes, may overlap.  They may be in different
// iterations of the loops ACROSS, each of which holds one of them or both.
bool may_overlap(const Reference &a, const Reference &b,
                 const std::pair<class loop *, class loop *> &across);

// One element of a direction vector.  The two loops differ if they are adjacent.
struct Crossing {
  class loop *source;
  class loop *sink;
  Directions direction;
};

// Compares the subscripts that GCC's data-dependence analysis finds.
class Subscripts {
public:
  Subscripts(Program &program, Loops &loops) : program_(program), loops_(loops) {}

  // Whether A and B may overlap when each of CROSSINGS, from the outermost, has its one
  // direction.  Loops round those are in the same iteration.
  bool may_meet(const Reference &a, const Reference &b,
                const std::vector<Crossing> &crossings);

private:
  // symbol + offset + the sum of each step times its loop's iteration.
  struct Affine {
    tree symbol;
    std::int64_t offset;
    std::vector<std::pair<class loop *, std::int64_t>> steps;
  };
  struct Indexed {
    // Null if nothing is known.
    tree base = NULL_TREE;
    // Whether the first dimension is that of a pointer's own stepping.
    bool steps_pointer = false;
    std::vector<std::optional<Affine>> dimensions;
  };

  const Indexed &analyse(const Reference &reference, class loop *nest);
  static std::optional<Affine> affine_form(tree evolution, gimple *stmt,
                                           class loop *nest);
  bool may_be_equal(const Affine &a, const Affine &b,
                    const std::vector<Crossing> &crossings);
  std::optional<std::int64_t> trips(class loop *loop);

  Program &program_;
  Loops &loops_;
  std::size_t version_ = 0;
  std::map<std::tuple<gimple *, bool, class loop *>, Indexed> known_;
};

} // namespace preplus::gospel

#endif
