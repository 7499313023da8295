// A function before and after a pass, as two programs for the prover.

#ifndef PREPLUS_RTL_PASSES_VALIDATE_TRANSLATION_H
#define PREPLUS_RTL_PASSES_VALIDATE_TRANSLATION_H

#include "rtl-passes/validate/statements.h"
#include "rtl-passes/validate/unsaved-registers.h"

namespace preplus::validate {

class Translation {
public:
  Translation(const Capture &before, const Capture &after);

  // A construct that has no translation, or null.  The rest is of no use unless null.
  const char *unmodelled() const;

  proof::Terms &terms() { return terms_; }
  const proof::World &world() const { return world_; }
  const proof::Program &before() const { return before_; }
  const proof::Program &after() const { return after_; }

  std::string name_of(VariableId variable) const;

private:
  // The statement that an insn of the first side became.
  struct Known {
    const CapturedInsn *insn = nullptr;
    std::uint32_t first = 0;
    std::uint32_t last = 0;
    TermId choice = no_id;
  };

  void survey(const CapturedInsn &insn);
  const Known *known_as(const CapturedInsn &insn) const;
  void translate(const Capture &function, proof::Program &program);
  TermId add_insns(const Capture &function, BlockId b, TermId guard,
                   proof::Program &program);
  TermId add_insn(const CapturedInsn &insn, TermId guard, proof::Program &program);
  std::optional<BlockId> skipped_block(const Capture &function, BlockId b) const;
  bool is_new(const Capture &function, BlockId b) const;

  const Capture &old_;
  proof::Terms terms_;
  proof::World world_;
  AliasOracle oracle_;
  Locations locations_;
  Expressions expressions_;
  Statements statements_;
  proof::Program before_;
  proof::Program after_;
  // By UID.  It has no insn for one that has changed.
  std::vector<Known> known_;
  HARD_REG_SET mentioned_before_;
  // Of the side in hand, once there is a prologue.
  std::optional<UnsavedRegisters> unsaved_;
};

} // namespace preplus::validate

#endif
