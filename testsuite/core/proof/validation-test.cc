// The prover accepts what the passes do, and nothing that behaves differently.

#include "core/proof/validation.h"

#include <gtest/gtest.h>

#include "testsuite/core/support/programs.h"
#include "testsuite/core/support/property.h"

namespace preplus::test {
namespace {

using proof::Finding;

Finding::Kind verdict(const Source &before, const Source &after) {
  return Workshop().validate(before, after).kind;
}

// Block 1 loops, and block 2 returns.
Source loop(std::vector<std::string> ahead, std::vector<std::string> body,
            const std::vector<std::string> &behind = {}) {
  ahead.emplace_back("goto 1");
  body.insert(body.end(), {"d = d + 1", "if d < 9 goto 1 2"});
  return {ahead, body, behind};
}

// Block 1 runs or not, and block 2 returns.
Source triangle(std::vector<std::string> ahead, std::vector<std::string> arm,
                const std::vector<std::string> &behind = {}) {
  ahead.emplace_back("if d < 2 goto 1 2");
  arm.emplace_back("goto 2");
  return {ahead, arm, behind};
}

TEST(Validation, ProvesAnInvariantHoistedOutOfALoop) {
  EXPECT_EQ(
      verdict(loop({}, {"e = b * c", "a = a ^ e"}), loop({"f = b * c"}, {"a = a ^ f"})),
      Finding::proved);
}

TEST(Validation, RefutesItIfTheLoopChangesAnOperand) {
  EXPECT_EQ(verdict(loop({}, {"e = b * c", "a = a ^ e", "b = a"}),
                    loop({"f = b * c"}, {"a = a ^ f", "b = a"})),
            Finding::other_value);
}

TEST(Validation, ProvesASunkAssignmentButNotALostOne) {
  const Source before = triangle({"e = b + c"}, {"call e"});
  EXPECT_EQ(verdict(before, triangle({}, {"e = b + c", "call e"})), Finding::proved);
  EXPECT_EQ(verdict(before, triangle({}, {"call e"})), Finding::other_value);
}

TEST(Validation, ProvesAChainThatIsComputedOneRoundAhead) {
  const Source before = loop({}, {"a = a * 5", "a = a + 3", "e = a * 5", "e = e + 3",
                                  "e = e * 5", "e = e + 3", "call e"});
  const std::vector<std::string> ahead = {"f = a * 5", "f = f + 3", "g = f * 5",
                                          "g = g + 3", "g = g * 5", "g = g + 3"};
  std::vector<std::string> body = {"a = f", "call g"};
  body.insert(body.end(), ahead.begin(), ahead.end());
  EXPECT_EQ(verdict(before, loop(ahead, body)), Finding::proved);
}

TEST(Validation, RefutesAnEndlessLoopOnAnEdge) {
  EXPECT_EQ(
      verdict({{"goto 1"}, {"call a"}}, {{"goto 2"}, {"call a"}, {"new", "goto 2"}}),
      Finding::other_flow);
}

TEST(Validation, DoesNotCancelUndefinedValues) {
  for (const char *difference : {"a = e ^ f", "a = e - f"})
    EXPECT_NE(verdict({{"a = 0"}}, {{"e = ?", "f = e", "e = ?", difference}}),
              Finding::proved);
}

TEST(Validation, ProvesOffsetsFoldedIntoAddresses) {
  const Source before = loop({}, {"b = b + 4", "a = [b + 0]", "b = b + 4"}, {"call b"});
  EXPECT_EQ(verdict(before, loop({}, {"a = [b + 4]", "b = b + 8"}, {"call b"})),
            Finding::proved);
  EXPECT_NE(verdict(before, loop({}, {"a = [b + 8]", "b = b + 8"}, {"call b"})),
            Finding::proved);
}

TEST(Validation, ForwardsAStoreRoundALoop) {
  EXPECT_EQ(verdict(loop({}, {"a = [b + 0]", "a = a + 1", "[b + 0] = a"}),
                    loop({"a = [b + 0]"}, {"a = a + 1", "[b + 0] = a"})),
            Finding::proved);
}

TEST(Validation, LetsALoadPassOnlyAStoreThatCannotChangeIt) {
  const auto hoisted_over = [](Workshop &shop, const std::string &store) {
    return shop.validate({{store, "a = [b + 0]"}}, {{"a = [b + 0]", store}}).kind;
  };
  Workshop shop;
  EXPECT_EQ(hoisted_over(shop, "[b + 1] = d"), Finding::proved);
  EXPECT_EQ(hoisted_over(shop, "[b + 0] = d"), Finding::other_effect);
  EXPECT_EQ(hoisted_over(shop, "[c + 0] = d"), Finding::other_effect);
  shop.world.may_alias = [](auto, auto, proof::Side side) {
    return side == proof::Side::after;
  };
  EXPECT_EQ(hoisted_over(shop, "[c + 0] = d"), Finding::proved);
  EXPECT_EQ(
      shop.validate({{"a = [b + 0]", "[c + 0] = d"}}, {{"[c + 0] = d", "a = [b + 0]"}})
          .kind,
      Finding::other_effect);
}

TEST(Validation, KeepsATrapUnderItsGuard) {
  for (const std::string trap : {"e = [b + 0]", "e = b / c"}) {
    EXPECT_EQ(verdict(triangle({}, {trap, "a = e"}), triangle({trap}, {"a = e"})),
              Finding::new_trap);
    EXPECT_EQ(verdict(triangle({}, {trap, "a = e"}, {trap, "call e"}),
                      triangle({trap}, {"a = e"}, {"call e"})),
              Finding::proved);
  }
}

TEST(Validation, MovesNoTrapAheadOfACallOrOfALoopThatMayNotEnd) {
  EXPECT_EQ(verdict({{"call d", "a = b / c"}}, {{"a = b / c", "call d"}}),
            Finding::new_trap);
  EXPECT_EQ(verdict(loop({}, {}, {"a = b / c"}), loop({"a = b / c"}, {})),
            Finding::new_trap);
}

TEST(Validation, KeepsTheThreadAcrossAStoreButNotAcrossACall) {
  const auto kept_across = [](const std::string &effect) {
    return verdict({{"e = tp", effect, "a = tp"}}, {{"e = tp", effect, "a = e"}});
  };
  EXPECT_EQ(kept_across("[b + 0] = e"), Finding::proved);
  EXPECT_EQ(kept_across("call e"), Finding::other_effect);
}

TEST(Validation, AllowsAnyValueOnlyWhereThereWasNone) {
  EXPECT_EQ(verdict({{"a = ?"}}, {{"a = b"}}), Finding::proved);
  EXPECT_EQ(verdict({{"a = b"}}, {{"a = ?"}}), Finding::other_effect);
}

TEST(Validation, FollowsSplitEdgesAndCopiedTails) {
  const Source before = triangle({}, {"e = b + c", "call e"}, {"a = b + c"});
  EXPECT_EQ(verdict(before, {{"if d < 2 goto 1 3"},
                             {"e = b + c", "call e", "goto 2"},
                             {"a = e"},
                             {"new", "e = b + c", "goto 2"}}),
            Finding::proved);
  EXPECT_EQ(
      verdict(before, {before[0], {"e = b + c", "call e", "a = b + c"}, before[2]}),
      Finding::proved);
}

TEST(Validation, RefutesAnotherBranchOrAnotherOrderOfEffects) {
  const Source before = triangle({}, {"call b"});
  EXPECT_EQ(verdict(before, {{"if d < 3 goto 1 2"}, before[1], before[2]}),
            Finding::other_choice);
  EXPECT_EQ(verdict(before, {{"goto 1"}, before[1], before[2]}), Finding::other_flow);
  EXPECT_EQ(verdict({{"call b", "call c"}}, {{"call c", "call b"}}),
            Finding::other_effect);
}

TEST(Validation, TellsAGapInItsRulesFromAWrongChange) {
  EXPECT_EQ(
      verdict({{"e = b + c", "a = e * d"}}, {{"e = b * d", "f = c * d", "a = e + f"}}),
      Finding::missing_rule);
}

// N diamonds, through which one value is kept in place of being computed in each.
std::pair<Source, Source> chain(int n) {
  Source before;
  Source after;
  for (int i = 0; i < n; ++i) {
    const std::string branch =
        "if a < d goto " + std::to_string(2 * i + 1) + " " + std::to_string(2 * i + 2);
    const std::string join = "goto " + std::to_string(2 * i + 2);
    before.insert(before.end(), {{branch}, {"e = b * c", "a = a ^ e", join}});
    after.insert(after.end(), {{branch}, {"a = a ^ f", join}});
  }
  after[0].insert(after[0].begin(), "f = b * c");
  before.emplace_back();
  after.emplace_back();
  return {before, after};
}

TEST(Validation, TakesWorkInProportionToTheProgramAndThenGivesUp) {
  for (const int n : {100, 10'000}) {
    const auto [before, after] = chain(n);
    EXPECT_EQ(Workshop().validate(before, after, 20 * n).kind, Finding::proved);
    EXPECT_EQ(Workshop().validate(before, after, n).kind, Finding::out_of_budget);
  }
}

// Random programs use a to d; e and f are for the edits.
std::string variable() { return std::string("abcd").substr(below(4), 1); }

std::string any_operand() { return one_in(4) ? std::to_string(below(3)) : variable(); }

std::string any_value() {
  const std::string first = variable();
  const unsigned kind = below(9);
  if (kind < 2)
    return "[" + first + " + " + std::to_string(below(2)) + "]";
  if (kind == 2)
    return one_in(3) ? "tp" : first;
  return first + " " + "+-*&^/"[kind - 3] + " " + any_operand();
}

std::string any_statement() {
  if (one_in(8))
    return "call " + variable();
  if (one_in(6)) {
    const std::string base = variable();
    return "[" + base + " + " + std::to_string(below(2)) + "] = " + variable();
  }
  const std::string dest = variable();
  return dest + " = " + any_value();
}

// Each block ends in a line that jumps, but for the last.
Source any_program() {
  Source source(2 + below(5));
  const auto target = [&] { return std::to_string(1 + below(source.size() - 1)); };
  for (std::size_t b = 0; b < source.size(); ++b) {
    for (unsigned n = below(4); n > 0; --n)
      source[b].push_back(any_statement());
    const std::string next = std::to_string(b + 1);
    std::string test = "if " + variable();
    test += " < " + any_operand();
    test += " goto " + target();
    test += " " + next;
    source[b].push_back(b + 1 == source.size() ? "a = a + b"
                        : one_in(3)            ? "goto " + next
                                               : test);
  }
  return source;
}

void insert_anywhere(Source &source, const std::string &line) {
  std::vector<std::string> &block = source[below(source.size())];
  block.insert(block.begin() + below(block.size()), line);
}

// One edit of the kinds that passes make, with no regard for whether it is right.
void edit(Source &source) {
  std::vector<std::string> &block = source[below(source.size())];
  if (block.size() < 2)
    return;
  const auto at = block.begin() + below(block.size() - 1);
  const std::string line = *at;
  const unsigned kind = below(4);
  if (kind == 0 && line[1] == ' ') {
    const std::string temporary = one_in(2) ? "e" : "f";
    *at = line.substr(0, 4) + temporary;
    for (unsigned n = 1 + below(2); n > 0; --n)
      insert_anywhere(source, temporary + line.substr(1));
    return;
  }
  if (kind != 1)
    block.erase(at);
  if (kind != 2)
    insert_anywhere(source, line);
}

TEST(Validation, ProvesNoEditThatChangesBehaviour) {
  std::map<bool, int> edits;
  check_property(20'000, [&] {
    const Source before = any_program();
    Source after = before;
    for (unsigned n = 1 + below(2); n > 0; --n)
      edit(after);
    Workshop shop;
    const bool is_proved = shop.validate(before, after).kind == Finding::proved;
    edits[is_proved] += before != after;
    if (!is_proved)
      return;
    const proof::Program old = shop.compile(before);
    const proof::Program now = shop.compile(after);
    for (std::uint64_t seed = 0; seed < 20; ++seed) {
      const Workshop::Behaviour wanted = shop.run(old, seed, 0);
      // A program that traps has no meaning, and one that goes on may yet trap.
      if (!wanted.ended)
        continue;
      const Workshop::Behaviour seen = shop.run(now, seed, seed + 1);
      ASSERT_TRUE(seen.ended && seen.effects == wanted.effects)
          << testing::PrintToString(before) << "\n"
          << testing::PrintToString(after);
    }
  });
  EXPECT_GT(edits[true], 1000);
  EXPECT_GT(edits[false], 1000);
}

// Each computation goes by way of a temporary, or leaves a copy for its uses to read.
TEST(Validation, ProvesRightEditsOfAnyProgram) {
  check_property(3000, [] {
    const Source before = any_program();
    Source after;
    for (const std::vector<std::string> &block : before) {
      std::vector<std::string> &edited = after.emplace_back();
      for (const std::string &line : block) {
        if (line[1] == ' ' && &line != &block.back() && one_in(2))
          edited.insert(edited.end(), {"e" + line.substr(1), line.substr(0, 4) + "e"});
        else if (line[0] == '[' && one_in(2))
          edited.insert(edited.end(),
                        {"f = " + line.substr(1, 1), "[f" + line.substr(2)});
        else
          edited.push_back(line);
      }
    }
    insert_anywhere(after, "g = a * b");
    ASSERT_EQ(verdict(before, after), Finding::proved) << testing::PrintToString(after);
  });
}

} // namespace
} // namespace preplus::test
