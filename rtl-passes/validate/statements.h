// What one insn does, as one statement of the prover's.

#ifndef PREPLUS_RTL_PASSES_VALIDATE_STATEMENTS_H
#define PREPLUS_RTL_PASSES_VALIDATE_STATEMENTS_H

#include "rtl-passes/validate/capture.h"
#include "rtl-passes/validate/expressions.h"

namespace preplus::validate {

// What CHOICE tests, and whether it is the negation of that.
std::pair<TermId, bool> without_negation(const proof::Terms &terms, TermId choice);

class Statements {
public:
  Statements(proof::Terms &terms, Locations &locations, Expressions &expressions)
      : terms_(terms), locations_(locations), expressions_(expressions) {}

  // These append a statement to ACTIONS, unless it would be empty.

  // INSN runs only if GUARD, where there is one, is 1.  Returns what decides where a
  // jump goes, or no_id.
  TermId add_insn(const CapturedInsn &insn, TermId guard,
                  std::vector<proof::Action> &actions);
  // What the unwinder leaves in the registers.
  void add_landing(std::vector<proof::Action> &actions);
  // The caller sees REGISTERS.
  void add_exit(const HARD_REG_SET &registers, std::vector<proof::Action> &actions);

private:
  void translate(const_rtx pattern);
  void translate_jump(const_rtx target);
  void translate_call(const CapturedInsn &call);
  void clobber(const function_abi &abi);
  void predicate(proof::Action &action) const;
  void finish(std::vector<proof::Action> &actions);

  proof::Terms &terms_;
  Locations &locations_;
  Expressions &expressions_;
  // Of the insn in hand.
  TermId guard_ = no_id;
  TermId choice_ = no_id;
  std::vector<TermId> uses_;
};

} // namespace preplus::validate

#endif
