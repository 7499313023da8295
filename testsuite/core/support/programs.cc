#include "testsuite/core/support/programs.h"

#include <algorithm>
#include <iterator>
#include <map>
#include <sstream>

#include "core/proof/evaluation.h"

namespace preplus::test {

using namespace proof;

namespace {

constexpr unsigned word = 8;
constexpr VariableId variables = 8;
constexpr VariableId inputs = 4;
constexpr int max_blocks_run = 60;

// The details of opaque terms.
enum Function : std::uint8_t { access, divide };

std::vector<std::string> words_of(std::string line) {
  std::replace_if(
      line.begin(), line.end(), [](char c) { return c == '[' || c == ']'; }, ' ');
  std::istringstream stream(line);
  return {std::istream_iterator<std::string>(stream), {}};
}

// Every call makes memory anew, and unmaps another eighth of it.
class Machine {
public:
  Machine(const Terms &terms, std::uint64_t seed, std::uint64_t junk)
      : terms_(terms), seed_(seed), junk_(junk) {
    for (VariableId v = 0; v < variables; ++v)
      values_.push_back(v < inputs ? blend(seed, v) % 5
                                   : blend(junk, v) & mask_of(word));
  }

  std::uint64_t value(TermId id) const {
    return evaluate(
        terms_, id, [&](const Term &term, const Values &operands) -> std::uint64_t {
          switch (term.op) {
          case Op::variable:
            return values_[term.variable()];
          case Op::undefined:
            return junk_;
          case Op::hidden:
            return blend(seed_, 1);
          case Op::load:
            return stored_.count(operands[1]) != 0 ? stored_.at(operands[1])
                                                   : blend(seed_, operands[1]) % 7;
          case Op::opaque:
            return term.detail == divide && operands[1] != 0 ? operands[0] / operands[1]
                                                             : 0;
          default:
            return 0;
          }
        });
  }

  void execute(const Action &action, Workshop::Behaviour &seen) {
    if (action.kind == Action::assign) {
      values_[action.subject] = value(action.value);
    } else if (action.kind == Action::store) {
      seen.effects.push_back(value(action.address) << word | value(action.value));
      stored_[value(action.address)] = value(action.value);
    } else if (action.kind == Action::effect) {
      seen.effects.push_back(~value(action.value));
      seed_ = blend(seed_, 0);
      stored_.clear();
    } else {
      const Term operation = terms_[action.value];
      seen.trapped |= operation.detail == divide
                          ? value(operation.operands[1]) == 0
                          : blend(seed_ + 1, value(operation.operands[0])) % 8 == 0;
    }
  }

private:
  const Terms &terms_;
  std::uint64_t seed_;
  std::uint64_t junk_;
  std::vector<std::uint64_t> values_;
  std::map<std::uint64_t, std::uint64_t> stored_;
};

} // namespace

Workshop::Workshop() {
  for (VariableId v = 0; v < variables; ++v)
    world.variables.push_back({word, v < inputs});
  world.may_alias = [](Reference, Reference, Side) { return true; };
}

TermId Workshop::operand(const std::string &word_of_source) {
  const char first = word_of_source[0];
  if (word_of_source == "tp")
    return terms_.make(Op::hidden, word, 0, terms_.state(0));
  if (first == '?')
    return terms_.make(Op::undefined, word, 0);
  return first >= 'a' ? terms_.variable(first - 'a', word)
                      : terms_.number(word, std::stoi(word_of_source));
}

TermId Workshop::address(const std::vector<std::string> &words, std::size_t first) {
  return terms_.binary(Op::add, operand(words[first]), operand(words[first + 2]));
}

void Workshop::add_statement(const std::string &line, Program &program) {
  const std::vector<std::string> words = words_of(line);
  const auto add = [&](Action action) { program.actions.push_back(action); };
  const auto touch = [&](Action::Kind kind, TermId place) {
    add({kind, 0, false, 0, terms_.make(Op::opaque, word, access, place)});
  };
  if (words[0] == "call") {
    const std::uint8_t flags =
        Action::writes_any_memory | Action::changes_hidden_state | Action::is_barrier;
    return add({Action::effect, flags, true, 0, operand(words[1])});
  }
  if (line[0] == '[') {
    touch(Action::witness, address(words, 0));
    return add({Action::store, 0, true, 0, operand(words[4]), address(words, 0)});
  }
  TermId value = operand(words[2]);
  if (line.back() == ']') {
    touch(Action::trap, address(words, 2));
    value = terms_.make(Op::load, word, 0, terms_.state(0), address(words, 2));
  } else if (words.size() > 3 && words[3] == "/") {
    value = terms_.make(Op::opaque, word, divide, value, operand(words[4]));
    add({Action::trap, 0, false, 0, value});
  } else if (words.size() > 3) {
    const std::map<std::string, Op> operations = {{"+", Op::add},
                                                  {"-", Op::subtract},
                                                  {"*", Op::multiply},
                                                  {"&", Op::bit_and},
                                                  {"^", Op::bit_xor}};
    value = terms_.binary(operations.at(words[3]), value, operand(words[4]));
  }
  add({Action::assign, 0, true, static_cast<VariableId>(words[0][0] - 'a'), value});
}

Program Workshop::compile(const Source &source) {
  Program program;
  for (const std::vector<std::string> &lines : source) {
    Block block;
    block.first = program.actions.size();
    for (const std::string &line : lines) {
      const std::vector<std::string> words = words_of(line);
      if (words[0] == "new") {
        block.is_new = true;
      } else if (words[0] == "goto") {
        block.successors = {BlockId(std::stoi(words[1]))};
      } else if (words[0] == "if") {
        block.choice =
            terms_.relation(Relation::less, operand(words[1]), operand(words[3]));
        block.successors = {BlockId(std::stoi(words[5])), BlockId(std::stoi(words[6]))};
      } else {
        add_statement(line, program);
      }
    }
    if (block.successors.empty())
      add_statement("call a", program);
    block.last = program.actions.size();
    program.blocks.push_back(block);
  }
  return program;
}

Finding Workshop::validate(const Source &before, const Source &after,
                           std::size_t work) {
  const Program old = compile(before);
  return proof::validate(terms_, world, old, compile(after), work);
}

Workshop::Behaviour Workshop::run(const Program &program, std::uint64_t seed,
                                  std::uint64_t junk) const {
  Machine machine(terms_, seed, junk);
  Behaviour seen;
  BlockId b = 0;
  for (int i = 0; i < max_blocks_run && !seen.ended; ++i) {
    for (const Action &action : program.actions_of(b)) {
      machine.execute(action, seen);
      if (seen.trapped)
        return seen;
    }
    const Block &block = program.blocks[b];
    seen.ended = block.successors.empty();
    if (!seen.ended)
      b = block.successors[block.choice != no_id && machine.value(block.choice) == 0];
  }
  return seen;
}

} // namespace preplus::test
