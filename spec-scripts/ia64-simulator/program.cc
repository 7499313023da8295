#include "program.h"

#include <algorithm>
#include <deque>
#include <set>
#include <sstream>

#include "library.h"

namespace ia64 {

namespace {

struct Run {
  Word start;
  Word count;
};

// What is seldom needed of an instruction.
struct Details {
  Word address;
  // Those that end here.
  std::vector<Run> runs;
};

std::vector<Instruction> instructions;
std::vector<Details> details;
// For each bundle from first_bundle on, the first instruction in it or after it.
std::vector<std::uint32_t> bundle_starts;
Word first_bundle;
Word run_start;

// Each has room for a Float, since an absent operand may be read as one.
Word *constant(Word value) {
  static std::unordered_map<Word, Float> constants;
  return &constants.try_emplace(value, Float{value, 0}).first->second.significand;
}

std::string without_hints(const std::string &mnemonic) {
  // A check load may always load again.  The letters name a kind of slot.
  static const std::set<std::string> hints = {
      "s0",  "s1",  "s2",  "s3",  "sptk", "spnt", "dptk", "dpnt", "few", "many", "cond",
      "acq", "rel", "nt1", "nt2", "nta",  "excl", "c",    "clr",  "nc",  "m",    "i"};
  std::istringstream parts(mnemonic);
  std::string kept;
  for (std::string part; std::getline(parts, part, '.');)
    if (hints.count(part) == 0)
      kept += (kept.empty() ? "" : ".") + part;
  return kept;
}

bool is_register(const std::string &operand, char bank) {
  return operand.size() > 1 && operand[0] == bank && std::isdigit(operand[1]);
}

// Null if the simulator lacks the register.
Word *place_of(const std::string &operand, Word address) {
  // The permutations of mux1 have a digit for each byte.
  static const std::unordered_map<std::string, Word *> named = {
      {"ar.pfs", &cpu.pfs},           {"ar.lc", &cpu.lc},
      {"ar.unat", &cpu.unat},         {"@brcst", constant(0)},
      {"@mix", constant(0x73516240)}, {"@shuf", constant(0x73625140)},
      {"@alt", constant(0x75316420)}, {"@rev", constant(0x01234567)}};
  if (const auto found = named.find(operand); found != named.end())
    return found->second;
  if (operand == "ip")
    return constant(address & -bundle_bytes);
  if (operand[0] == '[')
    return place_of(operand.substr(1), address);
  if (operand[0] == '-' || std::isdigit(operand[0]))
    return constant(std::stoull(operand, nullptr, 0));
  const std::size_t number = std::strtoul(operand.c_str() + 1, nullptr, 10);
  return is_register(operand, 'r')   ? &cpu.r.at(number)
         : is_register(operand, 'p') ? &cpu.p.at(number)
         : is_register(operand, 'b') ? &cpu.b.at(number)
         : is_register(operand, 'f') ? &cpu.f.at(number).significand
                                     : nullptr;
}

// `mov' stands for several instructions.
std::string operation_name(const std::string &mnemonic,
                           const std::vector<std::string> &operands) {
  if (mnemonic != "mov")
    return without_hints(mnemonic);
  return operands[0] == "pr"             ? "mov.to-pr"
         : operands.back() == "pr"       ? "mov.from-pr"
         : is_register(operands[0], 'f') ? "mov.float"
                                         : "mov";
}

// It is an error only to run what the simulator lacks.
Instruction refusal(const Word *guard, const std::string &cause) {
  static std::deque<std::string> causes;
  const Handler refuse = [](Instruction &i) -> Instruction * {
    fail_at(i, causes[i[0]].c_str());
  };
  causes.push_back(cause);
  return {refuse, guard, {constant(causes.size() - 1)}, 0};
}

Instruction decode(const InstructionSet &set, Word address, std::istream &words) {
  std::size_t predicate = 0;
  std::string mnemonic;
  words >> predicate >> mnemonic;
  std::vector<std::string> operands;
  std::size_t destinations = 0;
  for (std::string word; words >> word;)
    if (word == "=")
      destinations = operands.size();
    else
      operands.push_back(word);

  Instruction insn = {nullptr, &cpu.p.at(predicate), {}, 0};
  insn.operands.fill(constant(0));
  if (mnemonic == "library") {
    const std::optional<Word> function = find_in_library(operands.at(0));
    if (!function)
      return refusal(insn.guard, "the C library has no function " + operands[0]);
    insn.run = does([](Instruction &i) { call_library(i[0]); }).run;
    insn.operands[0] = constant(*function);
    return insn;
  }

  const auto found = set.find(operation_name(mnemonic, operands));
  if (found == set.end())
    return refusal(insn.guard, "the instruction " + mnemonic + " is not simulated");
  insn.run = found->second.run;
  if (found->second.runs_unqualified) {
    insn.operands.back() = &cpu.p[predicate];
    insn.guard = cpu.p.data();
  }
  static Word discarded;
  std::size_t count = 0;
  for (std::size_t n = 0; n < operands.size(); ++n) {
    if (operands[n] == "pr")
      continue;
    Word *place = place_of(operands[n], address);
    if (!place)
      return refusal(insn.guard, "the register " + operands[n] + " is not simulated");
    const bool written = n < destinations && operands[n][0] != '[';
    if (written && is_register(operands[n], 'r') && mnemonic != "alloc")
      insn.frame = std::max<Signed>(place + 1 - &cpu.r[first_stacked], 0);
    insn.operands.at(count++) = written && operands[n] == "p0" ? &discarded : place;
  }
  return insn;
}

// Null for address 0.
Instruction *start_run(Word target) {
  if (target == 0)
    return nullptr;
  const Word bundle = target / bundle_bytes - first_bundle;
  if (bundle >= bundle_starts.size())
    fail("a branch leaves the program");
  run_start = target;
  return &instructions[bundle_starts[bundle]];
}

} // namespace

void load_program(std::istream &listing) {
  InstructionSet set;
  for (const auto add :
       {add_integer_instructions, add_memory_instructions, add_float_instructions,
        add_parallel_instructions, add_control_instructions})
    add(set);
  for (std::string line; std::getline(listing, line);) {
    std::istringstream words(line);
    Word address = 0;
    words >> address;
    if (instructions.empty())
      first_bundle = address / bundle_bytes;
    bundle_starts.resize(address / bundle_bytes - first_bundle + 1,
                         instructions.size());
    instructions.push_back(decode(set, address, words));
    details.push_back({address, {}});
  }
  instructions.push_back(refusal(cpu.p.data(), "control runs off the program's end"));
  details.push_back({0, {}});
}

Word address_of(const Instruction &insn) {
  return details[&insn - instructions.data()].address;
}

void fail_at(const Instruction &insn, const char *cause) {
  std::ostringstream text;
  text << "at " << std::hex << address_of(insn) << ": " << cause;
  fail(text.str());
}

Instruction *jump(const Instruction &branch, Word target) {
  std::vector<Run> &runs = details[&branch - instructions.data()].runs;
  auto run = runs.begin();
  while (run != runs.end() && run->start != run_start)
    ++run;
  if (run == runs.end())
    runs.push_back({run_start, 1});
  else
    ++run->count;
  return start_run(target);
}

void execute(Word entry) {
  const Word interrupted = run_start;
  for (Instruction *insn = start_run(entry); insn;)
    insn = run_from(insn);
  run_start = interrupted;
}

void write_runs(std::ostream &out) {
  for (const Details &branch : details)
    for (const Run &run : branch.runs)
      out << run.start << ' ' << branch.address << ' ' << run.count << '\n';
}

} // namespace ia64
