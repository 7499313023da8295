// The instructions that treat a register as several lanes, for vectorised loops.

#include <algorithm>
#include <cmath>
#include <limits>

#include "machine.h"

namespace ia64 {

namespace {

template <typename Lane> constexpr unsigned lanes = sizeof(Word) / sizeof(Lane);

template <typename Lane> Lane lane(Word word, unsigned n) {
  return bit_cast<std::array<Lane, lanes<Lane>>>(word)[n];
}

// The word whose lane N is VALUE(N).
template <typename Lane, typename Value> Word gather(Value value) {
  std::array<Lane, lanes<Lane>> result;
  for (unsigned n = 0; n < result.size(); ++n)
    result[n] = Lane(value(n));
  return bit_cast<Word>(result);
}

template <typename Lane> Lane saturated(Signed value) {
  return std::clamp<Signed>(value, std::numeric_limits<Lane>::min(),
                            std::numeric_limits<Lane>::max());
}

template <typename Lane, typename Function> Operation lanewise(Function function) {
  return computes([function](Word a, Word b) {
    return gather<Lane>(
        [&](unsigned n) { return function(lane<Lane>(a, n), lane<Lane>(b, n)); });
  });
}

// Takes odd lanes from the first source and even ones from the second, at PLACE(N).
template <typename Lane, typename Place> Operation interleaves(Place place) {
  return computes([place](Word a, Word b) {
    return gather<Lane>(
        [&](unsigned n) { return lane<Lane>(n % 2 ? a : b, place(n)); });
  });
}

template <typename Lane> Operation shifts_right() {
  return computes([](Word a, Word count) {
    return gather<Lane>([&](unsigned n) {
      return Signed(lane<Lane>(a, n)) >> std::min<Word>(count, 32);
    });
  });
}

template <typename Lane> void add_lanes(InstructionSet &set) {
  using Unsigned = std::make_unsigned_t<Lane>;
  const std::string size = std::to_string(sizeof(Lane));
  const auto add = [&](const char *name, const char *completer, Operation operation) {
    set[name + size + completer] = operation;
  };
  using S = Signed;
  add("padd", "", lanewise<Lane>([](S a, S b) { return a + b; }));
  add("psub", "", lanewise<Lane>([](S a, S b) { return a - b; }));
  add("padd", ".sss", lanewise<Lane>([](S a, S b) { return saturated<Lane>(a + b); }));
  add("psub", ".sss", lanewise<Lane>([](S a, S b) { return saturated<Lane>(a - b); }));
  add("padd", ".uuu",
      lanewise<Unsigned>([](S a, S b) { return saturated<Unsigned>(a + b); }));
  add("psub", ".uuu",
      lanewise<Unsigned>([](S a, S b) { return saturated<Unsigned>(a - b); }));
  add("pcmp", ".eq", lanewise<Lane>([](S a, S b) { return a == b ? -1 : 0; }));
  add("pcmp", ".gt", lanewise<Lane>([](S a, S b) { return a > b ? -1 : 0; }));
  add("pmax", "", lanewise<Lane>([](S a, S b) { return std::max(a, b); }));
  add("pmin", "", lanewise<Lane>([](S a, S b) { return std::min(a, b); }));
  add("pmax", ".u", lanewise<Unsigned>([](S a, S b) { return std::max(a, b); }));
  add("pmin", ".u", lanewise<Unsigned>([](S a, S b) { return std::min(a, b); }));
  add("pshr", "", shifts_right<Lane>());
  add("pshr", ".u", shifts_right<Unsigned>());
  add("pshl", "", computes([](Word a, Word count) {
        return gather<Lane>([&](unsigned n) {
          return Word(lane<Unsigned>(a, n)) << std::min<Word>(count, 32);
        });
      }));
  add("mix", ".l", interleaves<Lane>([](unsigned n) { return n | 1; }));
  add("mix", ".r", interleaves<Lane>([](unsigned n) { return n & ~1U; }));
  add("unpack", ".l", interleaves<Lane>([](unsigned n) { return n / 2; }));
  add("unpack", ".h",
      interleaves<Lane>([](unsigned n) { return (n + lanes<Lane>) / 2; }));
}

template <typename From, typename To> Operation packs() {
  return computes([](Word a, Word b) {
    return gather<To>([&](unsigned n) {
      return saturated<To>(lane<From>(n < lanes<From> ? a : b, n % lanes<From>));
    });
  });
}

// The second source has BITS bits for each lane, which name the lane to take.
template <typename Lane, unsigned bits> Operation permutes() {
  return computes([](Word a, Word order) {
    return gather<Lane>(
        [&](unsigned n) { return lane<Lane>(a, (order >> n * bits) % lanes<Lane>); });
  });
}

template <unsigned first> Operation multiplies_to_words() {
  return computes([](Word a, Word b) {
    return gather<std::int32_t>([&](unsigned n) {
      return lane<std::int16_t>(a, 2 * n + first) *
             lane<std::int16_t>(b, 2 * n + first);
    });
  });
}

template <typename Lane> Operation multiplies_and_shifts() {
  return does([](Instruction &i) {
    i[0] = gather<Lane>([&](unsigned n) {
      return Signed(lane<Lane>(i[1], n)) * lane<Lane>(i[2], n) >> i[3];
    });
  });
}

// FUNCTION takes the significands of the second, third and fourth operands.
template <typename Function> Operation combines_bits(Function function) {
  return does([function](Instruction &i) {
    i.f(0) = Float::of_bits(
        function(i.f(1).significand, i.f(2).significand, i.f(3).significand));
  });
}

// FUNCTION takes one single-precision lane of each of those.
template <typename Result, typename Function> Operation pairwise(Function function) {
  return combines_bits([function](Word a, Word b, Word c) {
    return gather<Result>([&](unsigned n) {
      return function(lane<float>(a, n), lane<float>(b, n), lane<float>(c, n));
    });
  });
}

void add_float_pairs(InstructionSet &set) {
  using F = float;
  set["fpma"] = pairwise<F>([](F a, F b, F c) { return std::fma(a, b, c); });
  set["fpms"] = pairwise<F>([](F a, F b, F c) { return std::fma(a, b, -c); });
  set["fpnma"] = pairwise<F>([](F a, F b, F c) { return std::fma(-a, b, c); });
  set["fpmpy"] = pairwise<F>([](F a, F b, F) { return a * b; });
  set["fpnmpy"] = pairwise<F>([](F a, F b, F) { return -a * b; });
  set["fpmax"] = pairwise<F>([](F a, F b, F) { return b < a ? a : b; });
  set["fpmin"] = pairwise<F>([](F a, F b, F) { return a < b ? a : b; });
  set["fpneg"] = pairwise<F>([](F a, F, F) { return -a; });
  set["fpabs"] = pairwise<F>([](F a, F, F) { return std::abs(a); });
  set["fpnegabs"] = pairwise<F>([](F a, F, F) { return -std::abs(a); });
  set["fpcmp.eq"] = pairwise<int>([](F a, F b, F) { return a == b ? -1 : 0; });
  set["fpcmp.neq"] = pairwise<int>([](F a, F b, F) { return a != b ? -1 : 0; });
  set["fpcmp.lt"] = pairwise<int>([](F a, F b, F) { return a < b ? -1 : 0; });
  set["fpcmp.le"] = pairwise<int>([](F a, F b, F) { return a <= b ? -1 : 0; });
  set["fpack"] = does([](Instruction &i) {
    i.f(0) = Float::of_bits(gather<F>([&](unsigned n) { return i.f(2 - n).value(); }));
  });

  using W = Word;
  constexpr W low = 0xffffffff;
  set["fand"] = combines_bits([](W a, W b, W) { return a & b; });
  set["fandcm"] = combines_bits([](W a, W b, W) { return a & ~b; });
  set["for"] = combines_bits([](W a, W b, W) { return a | b; });
  set["fxor"] = combines_bits([](W a, W b, W) { return a ^ b; });
  set["fselect"] = combines_bits([](W a, W b, W c) { return (a & c) | (b & ~c); });
  set["fmix.l"] = combines_bits([](W a, W b, W) { return (a & ~low) | b >> 32; });
  set["fmix.r"] = combines_bits([](W a, W b, W) { return a << 32 | (b & low); });
  set["fmix.lr"] = combines_bits([](W a, W b, W) { return (a & ~low) | (b & low); });
  set["fswap"] = combines_bits([](W a, W b, W) { return b << 32 | a >> 32; });
  set["fsxt.r"] = combines_bits(
      [](W a, W b, W) { return (W(std::int32_t(a)) & ~low) | (b & low); });
}

} // namespace

void add_parallel_instructions(InstructionSet &set) {
  add_lanes<std::int8_t>(set);
  add_lanes<std::int16_t>(set);
  add_lanes<std::int32_t>(set);
  set["pack2.sss"] = packs<std::int16_t, std::int8_t>();
  set["pack2.uss"] = packs<std::int16_t, std::uint8_t>();
  set["pack4.sss"] = packs<std::int32_t, std::int16_t>();
  set["mux1"] = permutes<std::uint8_t, 4>();
  set["mux2"] = permutes<std::uint16_t, 2>();
  set["pmpy2.r"] = multiplies_to_words<0>();
  set["pmpy2.l"] = multiplies_to_words<1>();
  set["pmpyshr2"] = multiplies_and_shifts<std::int16_t>();
  set["pmpyshr2.u"] = multiplies_and_shifts<std::uint16_t>();
  add_float_pairs(set);
}

} // namespace ia64
