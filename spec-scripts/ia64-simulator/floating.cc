// Floating point, and the integer multiplication that runs on the same units.

#include <cmath>
#include <functional>

#include "machine.h"

namespace ia64 {

namespace {

// The host's long double, which has the same significand and a narrower exponent.
struct Extended {
  static constexpr Signed bias = 0x3fff;
  static constexpr Signed special = 0x7fff;
  static constexpr Word sign_bit = 0x8000;

  Word significand;
  Word sign_and_exponent;
};

using Real = long double;
// It holds the product of two doubles exactly.
using Wide = __float128;

// Rounding twice could differ from the host's own arithmetic on doubles.
template <typename Result, typename Operator>
Real rounded(Real a, Real b, Operator operate) {
  if (sizeof(Result) <= sizeof(double) && double(a) == a && double(b) == b)
    return Result(operate(double(a), double(b)));
  return Result(operate(Wide(a), Wide(b)));
}

// FUNCTION takes the values of the second, third and fourth operands.
template <typename Function> Operation evaluates(Function function) {
  return does([function](Instruction &i) {
    i.f(0) = Float::of(function(i.f(1).value(), i.f(2).value(), i.f(3).value()));
  });
}

template <typename Result>
void add_arithmetic(InstructionSet &set, const std::string &precision) {
  const auto add = [&](const char *name, auto function) {
    set[name + precision] = evaluates(function);
  };
  add("fnorm", [](Real a, Real, Real) { return Result(a); });
  add("fadd", [](Real a, Real b, Real) { return rounded<Result>(a, b, std::plus()); });
  add("fsub", [](Real a, Real b, Real) { return rounded<Result>(a, b, std::minus()); });
  add("fmpy",
      [](Real a, Real b, Real) { return rounded<Result>(a, b, std::multiplies()); });
  add("fnmpy",
      [](Real a, Real b, Real) { return rounded<Result>(-a, b, std::multiplies()); });
  add("fma", [](Real a, Real b, Real c) { return Result(Wide(a) * b + c); });
  add("fms", [](Real a, Real b, Real c) { return Result(Wide(a) * b - c); });
  add("fnma", [](Real a, Real b, Real c) { return Result(c - Wide(a) * b); });
}

// FUNCTION takes the second operand's sign and exponent, and the third's.  The
// significand is that of operand SOURCE.
template <std::size_t source, typename Function> Operation merges(Function function) {
  return does([function](Instruction &i) {
    i.f(0) = {i.f(source).significand,
              function(i.f(1).sign_and_exponent, i.f(2).sign_and_exponent)};
  });
}

void add_sign_operations(InstructionSet &set) {
  constexpr Word sign = Float::sign_bit;
  set["mov.float"] = does([](Instruction &i) { i.f(0) = i.f(1); });
  set["fneg"] = merges<1>([](Word a, Word) { return a ^ sign; });
  set["fabs"] = merges<1>([](Word a, Word) { return a & ~sign; });
  set["fnegabs"] = merges<1>([](Word a, Word) { return a | sign; });
  set["fmerge.s"] = merges<2>([](Word a, Word b) { return (a & sign) | (b & ~sign); });
  set["fmerge.ns"] =
      merges<2>([](Word a, Word b) { return (~a & sign) | (b & ~sign); });
  set["fmax"] = evaluates([](Real a, Real b, Real) { return b < a ? a : b; });
  set["fmin"] = evaluates([](Real a, Real b, Real) { return a < b ? a : b; });
}

// The first step of a division or a square root.  It sets the predicate if the steps
// that refine it are needed, and else gives the whole result.
template <typename Whole, typename Start>
Operation approximates(Whole whole, Start start) {
  Operation operation = does([=](Instruction &i) {
    i[1] = false;
    if (!i.qualified())
      return;
    const Real result = whole(i.f(2).value(), i.f(3).value());
    i[1] = std::isnormal(result);
    i.f(0) = Float::of(i[1] ? start(i.f(2).value(), i.f(3).value()) : result);
  });
  operation.runs_unqualified = true;
  return operation;
}

Float truncated(Real value, Real above, Real below) {
  constexpr Word indefinite = Word{1} << 63;
  if (!(value > above && value < below))
    return Float::of_bits(indefinite);
  return Float::of_bits(value < 0 ? Word(Signed(value)) : Word(value));
}

void add_conversions(InstructionSet &set) {
  using I = Instruction &;
  set["fcvt.xf"] = does([](I i) { i.f(0) = Float::of(Signed(i.f(1).significand)); });
  set["fcvt.fx.trunc"] =
      does([](I i) { i.f(0) = truncated(i.f(1).value(), -0x1p63L - 1, 0x1p63L); });
  set["fcvt.fxu.trunc"] =
      does([](I i) { i.f(0) = truncated(i.f(1).value(), -1, 0x1p64L); });
  set["getf.sig"] = does([](I i) { i[0] = i.f(1).significand; });
  set["getf.exp"] = does([](I i) { i[0] = i.f(1).sign_and_exponent; });
  set["getf.d"] = does([](I i) { i[0] = bit_cast<Word>(double(i.f(1).value())); });
  set["getf.s"] =
      does([](I i) { i[0] = bit_cast<std::uint32_t>(float(i.f(1).value())); });
  set["setf.sig"] = does([](I i) { i.f(0) = Float::of_bits(i[1]); });
  set["setf.exp"] = does([](I i) {
    i.f(0) = {Word{1} << 63, i[1] & (Float::sign_bit | Float::exponent_mask)};
  });
  set["setf.d"] = does([](I i) { i.f(0) = Float::of(bit_cast<double>(i[1])); });
  set["setf.s"] = does([](I i) { i.f(0) = Float::of(bit_cast<float>(i[1])); });
}

template <typename Int, int shift> Operation multiplies() {
  return does([](Instruction &i) {
    using Product = unsigned __int128;
    const Product product =
        Product(Int(i.f(1).significand)) * Product(Int(i.f(2).significand));
    i.f(0) = Float::of_bits(Word((product + i.f(3).significand) >> shift));
  });
}

} // namespace

Float Float::of(long double value) {
  const auto [significand, top] = bit_cast<Extended>(value);
  const Word sign = top & Extended::sign_bit ? sign_bit : 0;
  const Word exponent = top & Extended::special;
  if (exponent == Extended::special)
    return {significand, sign | exponent_mask};
  return {significand,
          significand == 0 ? sign : sign | (exponent - Extended::bias + bias)};
}

long double Float::value() const {
  const Word sign = sign_and_exponent & sign_bit ? Extended::sign_bit : 0;
  const Word exponent = sign_and_exponent & exponent_mask;
  if (significand == 0 || exponent == exponent_mask)
    return bit_cast<Real>(
        Extended{significand, significand == 0 ? sign : sign | Extended::special});
  const int shift = __builtin_clzll(significand);
  const Signed power = Signed(exponent - bias) - shift;
  if (std::abs(power) >= Extended::bias)
    return std::ldexp(sign ? -Real(significand) : significand, power + shift - 63);
  return bit_cast<Real>(
      Extended{significand << shift, sign | (power + Extended::bias)});
}

void add_float_instructions(InstructionSet &set) {
  add_arithmetic<Real>(set, "");
  add_arithmetic<double>(set, ".d");
  add_arithmetic<float>(set, ".s");
  add_sign_operations(set);
  add_conversions(set);
  set["frcpa"] = approximates([](Real a, Real b) { return a / b; },
                              [](Real, Real b) { return 1 / b; });
  set["frsqrta"] = approximates([](Real a, Real) { return std::sqrt(a); },
                                [](Real a, Real) { return 1 / std::sqrt(a); });
  set["xma.l"] = set["xmpy.l"] = multiplies<Word, 0>();
  set["xma.h"] = set["xmpy.h"] = multiplies<Signed, 64>();
  set["xma.hu"] = set["xmpy.hu"] = multiplies<Word, 64>();

  using I = const Instruction &;
  add_comparison(set, "fcmp.eq", [](I i) { return i.f(2).value() == i.f(3).value(); });
  add_comparison(set, "fcmp.lt", [](I i) { return i.f(2).value() < i.f(3).value(); });
  add_comparison(set, "fcmp.le", [](I i) { return i.f(2).value() <= i.f(3).value(); });
  add_comparison(set, "fcmp.unord",
                 [](I i) { return std::isunordered(i.f(2).value(), i.f(3).value()); });
}

} // namespace ia64
