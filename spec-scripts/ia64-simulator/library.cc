#include "library.h"

#include <algorithm>
#include <cmath>
#include <cstdarg>
#include <cstdio>
#include <dlfcn.h>
#include <functional>
#include <tuple>

#include "program.h"

namespace ia64 {

namespace {

using Function = std::function<void()>;

constexpr std::size_t register_slots = 8;
// The slots after those lie this far above the stack pointer.
constexpr Word scratch_bytes = 16;

// A va_list of the program's: the address of a row of eight-byte slots.
struct Variadic {
  // The host's list reads such a row once it has used up its registers.
  explicit Variadic(const void *slots) {
    struct {
      unsigned integers_read = 48;
      unsigned floats_read = 176;
      const void *stack;
      const void *registers = nullptr;
    } host;
    host.stack = slots;
    static_assert(sizeof host == sizeof list);
    std::memcpy(list, &host, sizeof list);
  }

  std::va_list list;
};

// Reads the arguments of a call, in order.
class Arguments {
public:
  template <typename T> T next() {
    const Word slot = slot_++;
    if constexpr (std::is_floating_point_v<T>)
      return cpu.f[float_++].value();
    else
      return bit_cast<T>(cpu.r[first_stacked + slot]);
  }

  // The slots from the next one on.
  const Word *rest() {
    std::copy_n(&cpu.r[first_stacked], register_slots, row_.begin());
    std::memcpy(&row_[register_slots], pointer(cpu.r[12] + scratch_bytes),
                sizeof row_ - register_slots * sizeof(Word));
    return &row_[slot_];
  }

private:
  Word slot_ = 0;
  Word float_ = 8;
  std::array<Word, 64> row_;
};

template <typename T> void give(T result) {
  if constexpr (std::is_floating_point_v<T>)
    cpu.f[8] = Float::of(result);
  else
    cpu.r[8] = Word(result);
}

template <typename Result, typename... Parameters>
Function typed(Result (*function)(Parameters...)) {
  return [function] {
    Arguments arguments;
    // Braces evaluate from left to right.
    const std::tuple<Parameters...> values{arguments.next<Parameters>()...};
    if constexpr (std::is_void_v<Result>)
      std::apply(function, values);
    else
      give(std::apply(function, values));
  };
}

// Serves any function whose parameters are all integers and pointers, or all of type
// REAL, since the host passes the two kinds in separate registers.
template <typename Real> Function untyped(void *address) {
  struct Both {
    Word integer;
    Real real;
  };
  using Host = Both (*)(Word, Word, Word, Word, Word, Word, Real, Real, Real, ...);
  return [function = reinterpret_cast<Host>(address)] {
    const Word *r = &cpu.r[first_stacked];
    const Both result = function(r[0], r[1], r[2], r[3], r[4], r[5], cpu.f[8].value(),
                                 cpu.f[9].value(), cpu.f[10].value(), r[6], r[7]);
    give(result.integer);
    give(result.real);
  };
}

// Adds NAME, which takes FIXED and then `...', and the function that takes a va_list.
template <typename... Fixed, typename Host>
void add_variadic(std::unordered_map<std::string, Function> &table,
                  const std::string &prefix, const std::string &name, Host *host) {
  const std::string names[] = {prefix + name, prefix + "v" + name};
  for (const bool has_list : {false, true})
    table[names[has_list]] = [host, has_list] {
      Arguments arguments;
      const std::tuple<Fixed...> fixed{arguments.next<Fixed>()...};
      Variadic rest(has_list ? arguments.next<const void *>() : arguments.rest());
      give(std::apply([&](Fixed... values) { return host(values..., rest.list); },
                      fixed));
    };
}

template <typename Int>
void add_division(std::unordered_map<std::string, Function> &table,
                  const std::string &sign, const std::string &mode) {
  table["__" + sign + "div" + mode] = typed(+[](Int a, Int b) { return a / b; });
  table["__" + sign + "mod" + mode] = typed(+[](Int a, Int b) { return a % b; });
}

// The stacked registers of setjmp's caller wait in the backing store.
std::unordered_map<Word, Registers> jump_buffers;

int set_jump(Word buffer) {
  jump_buffers[buffer] = cpu;
  return 0;
}

int long_jump(Word buffer, int value) {
  cpu = jump_buffers.at(buffer);
  return value != 0 ? value : 1;
}

int compare_through(const void *a, const void *b, void *function) {
  return int(call_back(Word(function), Word(a), Word(b)));
}

// The functions that `untyped' cannot serve.
std::unordered_map<std::string, Function> special_functions() {
  std::unordered_map<std::string, Function> table;
  using Text = const char *;
  add_variadic<Text>(table, "", "printf", std::vprintf);
  add_variadic<FILE *, Text>(table, "", "fprintf", std::vfprintf);
  add_variadic<char *, Text>(table, "", "sprintf", std::vsprintf);
  add_variadic<char *, std::size_t, Text>(table, "", "snprintf", std::vsnprintf);
  add_variadic<FILE *, Text>(table, "__isoc99_", "fscanf", std::vfscanf);
  add_variadic<Text, Text>(table, "__isoc99_", "sscanf", std::vsscanf);
  add_division<std::int32_t>(table, "", "si3");
  add_division<std::int64_t>(table, "", "di3");
  add_division<std::uint32_t>(table, "u", "si3");
  add_division<std::uint64_t>(table, "u", "di3");
  table["ldexp"] = table["scalbn"] = typed<double, double, int>(ldexp);
  table["ldexpf"] = table["scalbnf"] = typed(ldexpf);
  table["frexp"] = typed<double, double, int *>(frexp);
  table["frexpf"] = typed(frexpf);
  table["modf"] = typed<double, double, double *>(modf);
  table["modff"] = typed(modff);
  table["sincos"] = typed(sincos);
  table["sincosf"] = typed(sincosf);
  table["setjmp"] = table["_setjmp"] = table["__sigsetjmp"] = typed(set_jump);
  table["longjmp"] = table["_longjmp"] = table["siglongjmp"] = typed(long_jump);
  table["qsort"] = typed(+[](void *base, Word count, Word size, void *function) {
    qsort_r(base, count, size, compare_through, function);
  });
  table["__preplus_streams"] = typed(+[](FILE **streams) {
    std::copy_n(std::array{stdin, stdout, stderr}.begin(), 3, streams);
  });
  return table;
}

void *host_symbol(const std::string &name) { return dlsym(RTLD_DEFAULT, name.c_str()); }

// As sinf has sinl, and printf has no printl.
bool is_single_precision(const std::string &name) {
  return name.back() == 'f' && host_symbol(name.substr(0, name.size() - 1) + 'l');
}

// Code that counts on a scratch register across a call should fail here too.
void spoil_scratch_registers() {
  std::fill(&cpu.r[14], &cpu.r[first_stacked + register_slots], not_a_thing);
  std::fill(&cpu.f[9], &cpu.f[16], Float::of_bits(not_a_thing));
  for (std::size_t n = 6; n < 16; ++n)
    cpu.p[n] ^= 1;
}

std::vector<Function> functions;

} // namespace

std::optional<Word> find_in_library(const std::string &name) {
  static const std::unordered_map<std::string, Function> special = special_functions();
  if (const auto found = special.find(name); found != special.end())
    functions.push_back(found->second);
  else if (void *address = host_symbol(name))
    functions.push_back(is_single_precision(name) ? untyped<float>(address)
                                                  : untyped<double>(address));
  else
    return std::nullopt;
  return functions.size() - 1;
}

void call_library(Word function) {
  functions[function]();
  spoil_scratch_registers();
}

} // namespace ia64
