// Recognises the paper's DO loops in GIMPLE, and the ways in which two of them pair.
//
//              head                       body                   end
//   i0 = init;  i = PHI(i0, i1);          ...            i1 = i + step;
//               if (i < bound)  ───────>       ───────>  goto head;

#ifndef PREPLUS_GIMPLE_PASSES_GOSPEL_LOOPS_H
#define PREPLUS_GIMPLE_PASSES_GOSPEL_LOOPS_H

#include "core/gospel/specification.h"
#include "gimple-passes/gospel/program.h"

namespace preplus::gospel {

// A counted loop runs while `lcv CODE bound'.  The control variable does not wrap, and
// the bound does not change.
struct Counter {
  tree lcv;
  // The value on entry, and the same without the assignment that the source wrote.
  tree entry;
  tree init;
  tree_code code;
  tree bound;
  // A number.
  tree step;
  edge exit;
  // The statements that do nothing but count.  The last compares with the bound.
  std::vector<gimple *> control;
  // It is among them unless something else reads it.
  gimple *increment;

  // The inclusive limit.
  tree final() const;
  // A number, or none.
  tree trips() const;
  // The test that the loop makes first.
  tree entered() const { return build2(code, boolean_type_node, entry, bound); }
  bool is_control(gimple *stmt) const {
    return std::count(control.begin(), control.end(), stmt) != 0;
  }
};

// The iterations of a loop with constant INIT, FINAL and STEP, or none.
tree trips_between(tree init, tree final, tree step);

// Whether BB can be taken out of SSA form and copied.
bool can_rebuild(basic_block bb);

class Loops {
public:
  explicit Loops(Program &program) : program_(program) {}

  // Null unless LOOP is counted.  Valid until the next edit.
  const Counter *counter(class loop *loop);
  // The control statements, and those that compute the bounds in or just before the
  // header.  For a loop that is not counted, its header.
  const std::vector<gimple *> &head(class loop *loop);
  bool is_in_head(gimple *stmt, class loop *loop);

  bool are_paired(Pairing pairing, class loop *first, class loop *second);

  // Whether STMT runs each time that LOOP is entered, before anything observable.
  bool is_anticipated(gimple *stmt, class loop *loop);

  location_t location(class loop *loop);

private:
  struct Facts {
    std::size_t version = 0;
    std::optional<Counter> counter;
    std::optional<std::vector<gimple *>> head;
  };

  std::optional<Counter> find_counter(class loop *loop);
  bool has_invariant_header(class loop *loop, const Counter &counter);
  bool has_plain_body(class loop *loop);
  std::vector<gimple *> find_head(class loop *loop);

  Program &program_;
  // By the loop's number, which GCC does not reuse.
  std::map<int, Facts> facts_;
  // An edit that keeps the number of blocks keeps this too.
  std::map<int, std::pair<unsigned, bool>> is_plain_;
};

} // namespace preplus::gospel

#endif
