// Loads, stores, and the checks of speculative loads.

#include <csetjmp>
#include <csignal>

#include "program.h"

namespace ia64 {

namespace {

// How a value of a register lies in memory.  GET and PUT reach the first operand and
// the second.
template <typename Int> struct IntegerFormat {
  using Stored = Int;
  static void put(Instruction &i, Int value) { i[0] = value; }
  static Int get(const Instruction &i) { return i[1]; }
};

template <typename Real> struct RealFormat {
  using Stored = Real;
  static void put(Instruction &i, Real value) { i.f(0) = Float::of(value); }
  static Real get(const Instruction &i) { return i.f(1).value(); }
};

struct SignificandFormat {
  using Stored = Word;
  static void put(Instruction &i, Word value) { i.f(0) = Float::of_bits(value); }
  static Word get(const Instruction &i) { return i.f(1).significand; }
};

struct SpillFormat {
  using Stored = Float;
  static void put(Instruction &i, Float value) { i.f(0) = value; }
  static Float get(const Instruction &i) { return i.f(1); }
};

// What an advanced load read.  Its check passes if the bytes are still the same.
struct Advanced {
  const void *address;
  std::size_t size;
  std::array<char, sizeof(Float)> bytes;
};
// By the register's place in `cpu'.
std::array<Advanced, sizeof cpu / sizeof(Word)> advanced;

Advanced &advanced_into(const Word *reg) { return advanced[reg - cpu.r.data()]; }

sigjmp_buf deferral;
volatile std::sig_atomic_t speculating = 0;

void on_fault(int number) {
  if (speculating)
    siglongjmp(deferral, 1);
  std::signal(number, SIG_DFL);
}

bool is_readable(Word address, std::size_t size) {
  if (sigsetjmp(deferral, 0) != 0) {
    speculating = 0;
    return false;
  }
  speculating = 1;
  const auto *bytes = static_cast<const volatile char *>(pointer(address));
  static_cast<void>(bytes[0] + bytes[size - 1]);
  speculating = 0;
  return true;
}

template <typename Format, bool speculative, bool is_advanced> Operation loads() {
  return does([](Instruction &i) {
    typename Format::Stored value;
    const Word address = i[1];
    i[1] += i[2];
    if (speculative && !is_readable(address, sizeof value)) {
      i[0] = not_a_thing;
      advanced_into(&i[0]).address = nullptr;
      return;
    }
    std::memcpy(&value, pointer(address), sizeof value);
    Format::put(i, value);
    if (is_advanced) {
      Advanced &entry = advanced_into(&i[0]) = {pointer(address), sizeof value, {}};
      std::memcpy(entry.bytes.data(), entry.address, entry.size);
    }
  });
}

template <typename Format>
void add_accesses(InstructionSet &set, const std::string &load,
                  const std::string &store) {
  set[load] = loads<Format, false, false>();
  set[load + ".a"] = loads<Format, false, true>();
  set[load + ".s"] = loads<Format, true, false>();
  set[load + ".sa"] = loads<Format, true, true>();
  set[store] = does([](Instruction &i) {
    const typename Format::Stored value = Format::get(i);
    std::memcpy(pointer(i[0]), &value, sizeof value);
    i[0] += i[2];
  });
}

} // namespace

void add_memory_instructions(InstructionSet &set) {
  add_accesses<IntegerFormat<std::uint8_t>>(set, "ld1", "st1");
  add_accesses<IntegerFormat<std::uint16_t>>(set, "ld2", "st2");
  add_accesses<IntegerFormat<std::uint32_t>>(set, "ld4", "st4");
  add_accesses<IntegerFormat<Word>>(set, "ld8", "st8");
  add_accesses<IntegerFormat<Word>>(set, "ld8.fill", "st8.spill");
  add_accesses<RealFormat<float>>(set, "ldfs", "stfs");
  add_accesses<RealFormat<double>>(set, "ldfd", "stfd");
  add_accesses<RealFormat<long double>>(set, "ldfe", "stfe");
  add_accesses<SignificandFormat>(set, "ldf8", "stf8");
  add_accesses<SpillFormat>(set, "ldf.fill", "stf.spill");
  set["ldfp8"] = does([](Instruction &i) {
    std::array<Word, 2> pair;
    std::memcpy(pair.data(), pointer(i[2]), sizeof pair);
    i.f(0) = Float::of_bits(pair[0]);
    i.f(1) = Float::of_bits(pair[1]);
    i[2] += i[3];
  });
  set["lfetch"] = does([](Instruction &i) { i[0] += i[1]; });

  set["chk.s"] = {[](Instruction &i) {
    return i[0] == not_a_thing ? jump(i, i[1]) : run_from(&i + 1);
  }};
  set["chk.a"] = {[](Instruction &i) {
    const Advanced &entry = advanced_into(&i[0]);
    const bool intact = entry.address &&
                        std::memcmp(entry.address, entry.bytes.data(), entry.size) == 0;
    return intact ? run_from(&i + 1) : jump(i, i[1]);
  }};

  struct sigaction action = {};
  action.sa_handler = on_fault;
  action.sa_flags = SA_NODEFER;
  sigaction(SIGSEGV, &action, nullptr);
  sigaction(SIGBUS, &action, nullptr);
}

} // namespace ia64
