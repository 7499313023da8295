// The primitive actions on single statements.  Each keeps GIMPLE valid, or is refused.

#ifndef PREPLUS_GIMPLE_PASSES_GOSPEL_EDITOR_H
#define PREPLUS_GIMPLE_PASSES_GOSPEL_EDITOR_H

#include "gimple-passes/gospel/program.h"

namespace preplus::gospel {

class Variables;

// Ends the compile with an error that names the action and the RULE that it broke.
// Nothing is undone, so no later pass may see the function.
class Refusal {
public:
  virtual ~Refusal() = default;
  [[noreturn]] virtual void operator()(const char *rule) const = 0;
};

// Just before a statement, or with none, at the end of the block.
struct Place {
  basic_block bb;
  gimple *before;
};

// Why STMT cannot read VALUE in place of VARIABLE, or null.  Without a PROGRAM, this
// does not ask whether the value's own variables are defined there.
const char *obstacle_to_replacing(Program *program, gimple *stmt, tree variable,
                                  tree value);

// Whether VALUE can be an operand of STMT, with no statement to compute it.
bool goes_in_directly(gimple *stmt, tree value);

// Makes STMT read VALUE in place of VARIABLE, without any check.
void substitute(gimple *stmt, tree variable, tree value);

class Editor {
public:
  // With VARIABLES, loops are out of SSA form, and definitions are checked at the end.
  Editor(Program &program, Variables *variables, const Refusal &refuse)
      : program_(program), variables_(variables), refuse_(refuse) {}

  Place next_to(gimple *anchor, bool before) const;

  // An assignment to a new variable, in no block, that `set_rhs' can give any VALUE.
  gimple *blank_for(tree value) const;
  // A copy of STMT, in no block, that sets a new variable.
  gimple *copy_of(gimple *stmt) const;

  void insert(gimple *stmt, const Place &place);
  // LEFT is the loop before which it goes, if any.  IS_SPECULATIVE says that it may run
  // there when it would not have.
  void move(gimple *stmt, const Place &place, class loop *left, bool is_speculative);
  void remove(gimple *stmt);

  void replace(gimple *stmt, tree variable, tree value);
  void set_rhs(gimple *stmt, tree value);
  void set_operand(gimple *stmt, unsigned index, tree value);
  void set_opcode(gimple *stmt, Opcode opcode);

  // Adds `VARIABLE = VALUE' at PLACE.
  gimple *assign(tree variable, tree value, const Place &place);

private:
  void require_movable(gimple *stmt) const;
  tree usable(tree value, tree type) const;
  tree operand_for(tree value, const Place &place);
  std::array<tree, 3> operands_for(tree value, const Place &place);
  void set_condition(gcond *branch, tree value);
  void check_definitions(gimple *stmt) const;

  Program &program_;
  Variables *variables_;
  const Refusal &refuse_;
};

} // namespace preplus::gospel

#endif
