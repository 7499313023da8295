// Registers and spill slots, as the prover's variables.
//
// A spill slot's address never escapes, so a store to it is no effect: it matters only
// to the loads that follow.  Slots that overlap are cut into pieces that do not.

#ifndef PREPLUS_RTL_PASSES_VALIDATE_LOCATIONS_H
#define PREPLUS_RTL_PASSES_VALIDATE_LOCATIONS_H

#include "core/proof/program.h"
#include "gcc-support/base/gcc-compat.h"

namespace preplus::validate {

using proof::Op;
using proof::TermId;
using proof::VariableId;

// The bits of a value in MODE, or 0 if that is not fixed.
unsigned bits_of(machine_mode mode);

class Locations {
public:
  using Assign = std::function<void(VariableId, TermId)>;

  // The bytes of the frame that one access covers.
  struct SlotAccess {
    HOST_WIDE_INT offset;
    HOST_WIDE_INT size;
    // GCC has dropped its attributes, so it may be ordinary memory after all.
    bool is_doubtful;
  };

  Locations(proof::Terms &terms, proof::World &world);

  // Must see every pattern of both sides before anything else is asked.
  void survey(const_rtx pattern);
  const HARD_REG_SET &mentioned() const { return mentioned_; }

  VariableId variable_for(unsigned regno);
  // For a value that lives within one block.
  VariableId scratch(unsigned bits);
  // The register of VARIABLE, or INVALID_REGNUM.
  unsigned register_of(VariableId variable) const { return registers_[variable]; }
  TermId contents(VariableId variable);
  TermId undefined(VariableId variable);

  // Whether the variables of REG are wide enough for it.
  bool can_hold(const_rtx reg);
  TermId read_register(const_rtx reg);
  // What a hard register has beyond VALUE becomes undefined.
  void write_register(const_rtx reg, TermId value, const Assign &assign);
  // VALUE, with undefined bits above it, to fill VARIABLE.
  TermId padded(VariableId variable, TermId value);

  std::optional<SlotAccess> slot_access(const_rtx mem) const;
  // FRAME is the address that the access takes offset 0 to have.
  TermId read_slot(const SlotAccess &access, TermId frame);
  void write_slot(const SlotAccess &access, TermId frame, TermId value,
                  const Assign &assign);

private:
  VariableId new_variable(unsigned bits);
  template <typename Visit> void for_each_piece(const SlotAccess &access, Visit visit);

  proof::Terms &terms_;
  proof::World &world_;
  HARD_REG_SET mentioned_ = {};
  std::vector<VariableId> by_register_;
  std::vector<unsigned> registers_;
  // By width.
  std::map<unsigned, VariableId> scratches_;
  // From each offset where a slot starts or ends, the piece up to the next.
  std::map<HOST_WIDE_INT, VariableId> pieces_;
  // How slots are addressed: a register, and what their displacements lack of offsets.
  std::set<std::pair<unsigned, HOST_WIDE_INT>> frame_bases_;
};

} // namespace preplus::validate

#endif
