// Integer arithmetic, comparisons, and moves between registers.

#include <algorithm>

#include "machine.h"

namespace ia64 {

namespace {

Word low_bits(Word count) { return count >= 64 ? ~Word{0} : (Word{1} << count) - 1; }

Word deposit(Word field, Word into, Word position, Word length) {
  const Word mask = low_bits(length) << position;
  return (into & ~mask) | ((field << position) & mask);
}

// A 32-bit pointer, in the region that the top bits of BASE name.
Word swizzle(Word offset, Word base) {
  return std::uint32_t(offset + base) | (base >> 30 & 3) << 61;
}

template <typename Narrow> Operation extends() {
  return computes([](Word a, Word) { return Word(Narrow(a)); });
}

void add_arithmetic(InstructionSet &set) {
  set["mov"] = set["movl"] = computes([](Word a, Word) { return a; });
  set["add"] = set["adds"] = set["addl"] =
      does([](Instruction &i) { i[0] = i[1] + i[2] + i[3]; });
  set["sub"] = does([](Instruction &i) { i[0] = i[1] - i[2] - i[3]; });
  set["shladd"] = does([](Instruction &i) { i[0] = (i[1] << i[2]) + i[3]; });
  set["addp4"] = computes([](Word a, Word b) { return swizzle(a, b); });
  set["shladdp4"] = does([](Instruction &i) { i[0] = swizzle(i[1] << i[2], i[3]); });
  set["and"] = computes([](Word a, Word b) { return a & b; });
  set["andcm"] = computes([](Word a, Word b) { return a & ~b; });
  set["or"] = computes([](Word a, Word b) { return a | b; });
  set["xor"] = computes([](Word a, Word b) { return a ^ b; });
  set["popcnt"] = computes([](Word a, Word) { return __builtin_popcountll(a); });
  set["sxt1"] = extends<std::int8_t>();
  set["sxt2"] = extends<std::int16_t>();
  set["sxt4"] = extends<std::int32_t>();
  set["zxt1"] = extends<std::uint8_t>();
  set["zxt2"] = extends<std::uint16_t>();
  set["zxt4"] = extends<std::uint32_t>();
}

void add_shifts(InstructionSet &set) {
  set["shl"] = computes([](Word a, Word count) { return count > 63 ? 0 : a << count; });
  set["shr.u"] =
      computes([](Word a, Word count) { return count > 63 ? 0 : a >> count; });
  set["shr"] = computes(
      [](Word a, Word count) { return Signed(a) >> std::min<Word>(count, 63); });
  set["shrp"] = does([](Instruction &i) {
    i[0] = i[3] == 0 ? i[2] : i[1] << (64 - i[3]) | i[2] >> i[3];
  });
  set["extr.u"] = does([](Instruction &i) { i[0] = i[1] >> i[2] & low_bits(i[3]); });
  set["extr"] = does([](Instruction &i) {
    const Word above = 64 - std::min<Word>(i[2] + i[3], 64);
    i[0] = Signed(i[1] << above) >> (above + i[2]);
  });
  set["dep"] = does([](Instruction &i) { i[0] = deposit(i[1], i[2], i[3], i[4]); });
  set["dep.z"] = does([](Instruction &i) { i[0] = deposit(i[1], 0, i[2], i[3]); });
}

template <typename Int>
void add_comparisons(InstructionSet &set, const std::string &name) {
  using Unsigned = std::make_unsigned_t<Int>;
  using I = const Instruction &;
  add_comparison(set, name + ".eq", [](I i) { return Int(i[2]) == Int(i[3]); });
  add_comparison(set, name + ".ne", [](I i) { return Int(i[2]) != Int(i[3]); });
  add_comparison(set, name + ".lt", [](I i) { return Int(i[2]) < Int(i[3]); });
  add_comparison(set, name + ".le", [](I i) { return Int(i[2]) <= Int(i[3]); });
  add_comparison(set, name + ".gt", [](I i) { return Int(i[2]) > Int(i[3]); });
  add_comparison(set, name + ".ge", [](I i) { return Int(i[2]) >= Int(i[3]); });
  add_comparison(set, name + ".ltu",
                 [](I i) { return Unsigned(i[2]) < Unsigned(i[3]); });
}

void add_predicate_moves(InstructionSet &set) {
  set["mov.from-pr"] = does([](Instruction &i) {
    i[0] = 0;
    for (std::size_t n = 0; n < cpu.p.size(); ++n)
      i[0] |= cpu.p[n] << n;
  });
  set["mov.to-pr"] = does([](Instruction &i) {
    for (std::size_t n = 1; n < cpu.p.size(); ++n)
      if (i[1] >> n & 1)
        cpu.p[n] = i[0] >> n & 1;
  });
}

} // namespace

void add_integer_instructions(InstructionSet &set) {
  add_arithmetic(set);
  add_shifts(set);
  add_comparisons<std::int64_t>(set, "cmp");
  add_comparisons<std::int32_t>(set, "cmp4");
  add_comparison(set, "tbit.z", [](Instruction &i) { return (i[2] >> i[3] & 1) == 0; });
  add_comparison(set, "tbit.nz",
                 [](Instruction &i) { return (i[2] >> i[3] & 1) != 0; });
  add_predicate_moves(set);
}

} // namespace ia64
