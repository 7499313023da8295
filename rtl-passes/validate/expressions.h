// The value of an rtx, as a term.
//
// Integer arithmetic of up to 64 bits, and all that only moves bits, keep their
// meaning. Any other operation is an unknown function of its code, mode and operands.

#ifndef PREPLUS_RTL_PASSES_VALIDATE_EXPRESSIONS_H
#define PREPLUS_RTL_PASSES_VALIDATE_EXPRESSIONS_H

#include "rtl-passes/validate/alias-oracle.h"
#include "rtl-passes/validate/locations.h"

namespace preplus::validate {

// Whether MODE is an integer that one term's number can hold; or two such.
bool is_integer_mode(machine_mode mode);
bool is_pair_mode(machine_mode mode);

// What the operands of one insn do, besides giving values.
struct SideEffects {
  // Assignments, traps, witnesses and stores.
  std::vector<proof::Action> actions;
  // The operands of whatever the world outside can see or answer, and what that may do.
  std::vector<TermId> observed;
  std::uint8_t flags = 0;
  // Whether all that the insn computes can be seen.
  bool is_visible = false;
};

class Expressions {
public:
  Expressions(proof::Terms &terms, Locations &locations, AliasOracle &oracle)
      : terms_(terms), locations_(locations), oracle_(oracle) {}

  // Starts on INSN, which may be null.
  void start(const rtx_insn *insn);
  SideEffects &side_effects() { return side_effects_; }

  // MODE is that of a constant without one.
  TermId value(const_rtx x, machine_mode mode);
  // One bit.
  TermId condition(const_rtx x);
  // Notes, under side_effects, that DEST gets VALUE; or becomes undefined, with no_id.
  void assign(const_rtx dest, TermId value);
  void assign(VariableId variable, TermId value);

  // An unknown function of OPERANDS, named by CODE and TAG.
  TermId opaque(rtx_code code, std::uint64_t tag, unsigned bits, Span<TermId> operands);
  TermId opaque(rtx_code code, std::uint64_t tag, unsigned bits,
                std::initializer_list<TermId> operands) {
    return opaque(code, tag, bits, {operands.begin(), operands.end()});
  }
  // Notes that the world sees OPERANDS, and returns its answer.
  TermId observe(TermId operands, unsigned bits, std::uint8_t flags);

  // The first construct that had no term, or null.
  const char *unmodelled() const { return unmodelled_; }

private:
  TermId give_up(const char *construct, unsigned bits);
  std::uint32_t number_of(const void *object);
  TermId name(const void *object, unsigned bits);
  TermId hidden_state();

  TermId of_register(const_rtx reg);
  TermId of_number(const_rtx x, unsigned bits);
  TermId of_subreg(const_rtx x, unsigned bits);
  std::optional<TermId> of_integers(const_rtx x, unsigned bits);
  std::optional<TermId> of_shift(const_rtx x, unsigned bits);
  std::optional<TermId> of_pairs(const_rtx x);
  std::optional<TermId> of_vectors(const_rtx x, unsigned bits);
  TermId of_unknown(const_rtx x, unsigned bits);
  TermId of_unknown_comparison(const_rtx x);

  // In destinations.cc.
  void assign_subreg(const_rtx subreg, TermId value, bool keeps_rest);
  void assign_low_part(const_rtx reg, TermId value);
  void assign_field(const_rtx field, TermId value);

  // In memory-accesses.cc.
  TermId address_of(const_rtx mem);
  TermId frame_of(const_rtx mem, const Locations::SlotAccess &slot, TermId address);
  void note_access(const_rtx mem, TermId address, bool may_trap);
  TermId load(const_rtx mem);
  void store(const_rtx mem, TermId value);

  proof::Terms &terms_;
  Locations &locations_;
  AliasOracle &oracle_;
  SideEffects side_effects_;
  // Symbols and the like, in the order in which they were met.
  std::unordered_map<const void *, std::uint32_t> names_;
  bool is_in_jump_ = false;
  bool is_in_frame_code_ = false;
  bool may_be_masked_ = false;
  bool is_in_constant_ = false;
  const char *unmodelled_ = nullptr;
};

// For a term whose only use is to be compared with its twin.
constexpr unsigned token_bits = 8;

} // namespace preplus::validate

#endif
