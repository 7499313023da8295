// An Itanium, as far as the output of GCC's C compiler can tell.
//
// Instructions run one after another.  That equals running a group at once, since the
// assembler checks that no instruction of a group depends on another.

#ifndef PREPLUS_IA64_SIMULATOR_MACHINE_H
#define PREPLUS_IA64_SIMULATOR_MACHINE_H

#include <array>
#include <cstdint>
#include <cstring>
#include <string>
#include <unordered_map>
#include <vector>

namespace ia64 {

using Word = std::uint64_t;
using Signed = std::int64_t;

template <typename To, typename From> To bit_cast(const From &from) {
  // NOLINTNEXTLINE(bugprone-sizeof-expression): a pointer's own bits are meant.
  constexpr std::size_t size = sizeof(To);
  static_assert(size <= sizeof(From));
  To to;
  std::memcpy(&to, &from, size);
  return to;
}

// The simulated program shares this process's address space.
inline void *pointer(Word address) { return bit_cast<void *>(address); }

// A floating-point register, laid out as stf.spill writes it.
struct Float {
  static constexpr Word bias = 0xffff;
  static constexpr Word exponent_mask = 0x1ffff;
  static constexpr Word sign_bit = 0x20000;

  static Float of(long double value);
  // The form of an integer, and of a pair of single-precision numbers.
  static Float of_bits(Word bits) { return {bits, bias + 63}; }
  long double value() const;

  Word significand;
  Word sign_and_exponent;
};

// What a deferred load gives in place of a NaT bit.  It is no valid address.
constexpr Word not_a_thing = 0x7a5a'5a5a'dead'0000;

constexpr Word first_stacked = 32;

struct Registers {
  std::array<Word, 128> r;
  std::array<Word, 64> p;
  std::array<Word, 8> b;
  std::array<Float, 128> f;
  Word pfs;
  Word lc;
  Word unat;
  // The size of the current frame of stacked registers, and of its local part.
  Word frame;
  Word locals;
  // How many registers the callers have in the backing store.
  Word depth;
};

inline Registers cpu;

struct Instruction;
// Runs as far as the next taken branch, and returns its target.
using Handler = Instruction *(*)(Instruction &);

struct Instruction {
  Word &operator[](std::size_t index) const { return *operands[index]; }
  Float &f(std::size_t index) const {
    return *reinterpret_cast<Float *>(operands[index]);
  }
  // The predicate of an instruction that does something even when it is false.
  bool qualified() const { return *operands.back() != 0; }

  Handler run;
  const Word *guard;
  // In the order of the assembly language.  An absent one is zero.
  std::array<Word *, 6> operands;
  // The least frame that holds the stacked registers that it writes.
  Word frame;
};

[[noreturn]] void fail_at(const Instruction &insn, const char *cause);

// Goes on from INSN.  Each handler ends with its own copy of this, since the host
// predicts those jumps far better than one in a loop.
[[gnu::always_inline]] inline Instruction *run_from(Instruction *insn) {
  while (*insn->guard == 0)
    ++insn;
  if (insn->frame > cpu.frame)
    fail_at(*insn, "a register outside the frame is written");
  return insn->run(*insn);
}

struct Operation {
  Handler run;
  bool runs_unqualified = false;
};

// By mnemonic, without the completers that are mere hints.
using InstructionSet = std::unordered_map<std::string, Operation>;

void add_integer_instructions(InstructionSet &set);
void add_memory_instructions(InstructionSet &set);
void add_float_instructions(InstructionSet &set);
void add_parallel_instructions(InstructionSet &set);
void add_control_instructions(InstructionSet &set);

// Makes a handler of FUNCTION, a lambda without captures that takes the instruction.
template <typename Function> Operation does(Function function) {
  static const Function kept = function;
  return {[](Instruction &insn) {
    kept(insn);
    return run_from(&insn + 1);
  }};
}

// The same for one that computes the first operand from the next two.
template <typename Function> Operation computes(Function function) {
  return does([function](Instruction &i) { i[0] = function(i[1], i[2]); });
}

// Adds the comparison NAME in each of its types.  HOLDS takes the instruction.
template <typename Relation>
void add_comparison(InstructionSet &set, const std::string &name, Relation holds) {
  const auto write = [](Instruction &i, bool first, bool second) {
    i[0] = first;
    i[1] = second;
  };
  set[name] = does([=](Instruction &i) { write(i, holds(i), !holds(i)); });
  set[name + ".unc"] = does([=](Instruction &i) {
    write(i, i.qualified() && holds(i), i.qualified() && !holds(i));
  });
  set[name + ".unc"].runs_unqualified = true;
  set[name + ".and"] = does([=](Instruction &i) {
    if (!holds(i))
      write(i, false, false);
  });
  set[name + ".or"] = does([=](Instruction &i) {
    if (holds(i))
      write(i, true, true);
  });
  set[name + ".or.andcm"] = does([=](Instruction &i) {
    if (holds(i))
      write(i, true, false);
  });
}

// Ends the process, with a message.
[[noreturn]] void fail(const std::string &cause);

} // namespace ia64

#endif
