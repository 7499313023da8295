// Gospel's parser, type check, search plans, subscript test and derived interactions.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <random>

#include "core/base/built-in.h"
#include "core/gospel/interactions.h"
#include "core/gospel/request.h"

namespace preplus::gospel {

namespace {

using testing::HasSubstr;
using testing::IsEmpty;
using testing::StartsWith;

// The precondition is on line 2, and the action on line 3.
std::string with(const std::string &precondition, const std::string &action) {
  return "TRANSFORMATION t DECLARATION STATEMENT S, T; LOOP L; PRECONDITION "
         "CODE_PATTERN\n" +
         precondition + " ACTION\n" + action;
}

std::string fault_of(const std::string &text) {
  Specification specification;
  const std::optional<Fault> fault = read_specification(text, specification);
  return fault ? describe(*fault, "f") : "";
}

Request shipped(const std::string &name) {
  std::vector<Request> requests;
  EXPECT_THAT(read_requests(name, requests), IsEmpty());
  return requests.at(0);
}

Interaction between(const std::string &first, const std::string &second) {
  return derive_interaction(*shipped(first).specification,
                            *shipped(second).specification);
}

TEST(GospelParser, ReadsTheFourteenShippedSpecifications) {
  std::vector<Request> requests;
  EXPECT_THAT(read_requests(built_in_names(".gospel"), requests), IsEmpty());
  ASSERT_EQ(requests.size(), 14U);
  for (const Request &request : requests)
    EXPECT_EQ(request.specification->name + ".gospel", request.file);
}

TEST(GospelParser, NamesThePlaceAndCauseOfAFault) {
  const char *const rows[][3] = {
      {"any S", "delete(S);", "f:2:7: expected ';', but found 'ACTION'"},
      {"any U;", "delete(S);", "f:2:5: 'U' is not a declared statement or loop"},
      {"any S: S.colour;", "delete(S);", "f:2:10: expected an attribute (opcode, "},
      {"any S: size(S);", "delete(S);", "f:2:8: expected a function (type, "},
      {"any S: S.opr1;", "delete(S);",
       "f:2:8: expected a condition, but 'S.opr1' is a value"},
      {"any S: S.opcode == var;", "delete(S);", "f:2:20: expected an opcode, but"},
      {"any S: S.trips > 1;", "delete(S);", "f:2:8: expected a loop, but 'S' is a"},
      {"any S: mem(S, L);", "delete(S);", "f:2:15: 'L' has no value here"},
      {"any S; no T;", "delete(T);", "f:3:8: 'T' has no value here"},
      {"any S; any S;", "delete(S);", "f:2:8: 'S' is bound already"},
      {"no S;", "delete(S);", "f:2:1: "},
      {"any S; all L;", "delete(S);", "f:2:8: 'all' collects statements"},
      {"any S, T: dep(S, T, (<));", "delete(S);", "f:2:11: the direction vector has 1"},
      {"any L, S: dep(S, L, (!));", "delete(S);", "f:2:22: unexpected character '!'"},
      {"any S: S.line > 0x10;", "delete(S);", "f:2:17: '0x10' is not a decimal number"},
      {"any S: \xe2\x80\x9c;", "delete(S);", "f:2:8: unexpected byte 0xe2"},
      {"any S;", "", "f:3:1: expected move, add, delete, copy, modify, forall or if"},
      {"any S;", "modify(S.opr1, 1);", "f:3:8: 'S.opr1' cannot be modified"},
      {"any L;", "delete(L.end);", "f:3:8: a loop's end is copied or deleted along"},
      {"any S;", "copy(S, S, U); modify(S.rhs, U.rhs);",
       "f:3:30: 'U' does not exist until the actions run"},
      {"any S;", "if true { copy(S, S, U); } delete(U);", "f:3:35: 'U' has no value"},
      {"any S; all T;", "delete(T);", "f:3:8: 'T' is not a loop's body"},
  };
  for (const auto &[precondition, action, message] : rows)
    EXPECT_THAT(fault_of(with(precondition, action)), StartsWith(message));
}

TEST(GospelParser, CountsLinesWhateverEndsThem) {
  for (const char *end : {"\n", "\r\n", "\r"})
    EXPECT_THAT(fault_of(std::string("# \xc3\xa9")
                             .append(end)
                             .append("transformation t")
                             .append(end)
                             .append("\toops")),
                StartsWith("f:3:2: expected DECLARATION"));
}

TEST(GospelParser, KeepsToItsLimits) {
  const auto repeated = [](const std::string &text, int count) {
    std::string all;
    while (count-- > 0)
      all += text;
    return all;
  };
  for (const std::string &deep :
       {repeated("(", 5000), repeated("not ", 5000), repeated("- ", 5000),
        "S" + repeated(".next", 5000), repeated("1 + ", 5000)})
    EXPECT_THAT(fault_of(with("any S: " + deep + ";", "delete(S);")),
                HasSubstr("nested more deeply than the limit of 64"));
  EXPECT_THAT(fault_of(with("any S;", repeated("if true {", 5000))),
              HasSubstr("nested more deeply"));
  EXPECT_THAT(fault_of(with("any S;" + repeated("no T;", 64), "delete(S);")),
              HasSubstr("more clauses than the limit of 64"));
  EXPECT_THAT(fault_of(std::string(max_bytes + 1, ' ')), HasSubstr("65536 bytes"));
  EXPECT_EQ(
      fault_of(with("any S: true" + repeated(" and true", 5000) + ";", "delete(S);")),
      "");
}

TEST(GospelRequest, TakesAPointOrAList) {
  EXPECT_TRUE(shipped("inx@LIST").lists);
  EXPECT_EQ(shipped(" inx@12 ").point, 12U);
  std::vector<Request> requests;
  EXPECT_EQ(read_requests("inx@0,ctp,,inx@99999999999", requests).size(), 3U);
  EXPECT_EQ(requests.size(), 1U);
}

TEST(GospelPlan, DrawsCandidatesFromTheNarrowestSource) {
  const Request cse = shipped("cse");
  ASSERT_EQ(cse.plan.size(), 3U);
  EXPECT_EQ(cse.plan[1].binders[0].source, Source::equal_rhs);
  EXPECT_EQ(cse.plan[2].binders[0].source, Source::sources);
  EXPECT_EQ(cse.plan[2].binders[0].scope->op, Op::path);
  EXPECT_EQ(shipped("dce").plan[1].binders[0].source, Source::sinks);
}

// Whether some iterations, from term I on, make the subscripts equal.
bool can_meet(const std::vector<LoopTerm> &terms, std::size_t i, std::int64_t gap) {
  if (i == terms.size())
    return gap == 0;
  const LoopTerm &term = terms[i];
  for (std::int64_t x = 0; x < term.trips.value_or(9); ++x)
    for (std::int64_t y = 0; y < term.trips.value_or(9); ++y) {
      const Directions direction = x < y ? earlier : x == y ? same : later;
      if ((term.direction & direction) &&
          can_meet(terms, i + 1, gap - term.source_step * x + term.sink_step * y))
        return true;
    }
  return false;
}

TEST(GospelSubscripts, NeverDenyADependenceThatExists) {
  std::mt19937 random(1);
  const auto between = [&](int low, int high) {
    return std::uniform_int_distribution(low, high)(random);
  };
  int denied = 0;
  for (int trial = 0; trial < 3000; ++trial) {
    std::vector<LoopTerm> terms(between(1, 2));
    for (LoopTerm &term : terms) {
      term = {between(-4, 4), between(-4, 4), std::nullopt,
              std::array{earlier, same, later, any_direction}[between(0, 3)]};
      if (between(0, 2) != 0)
        term.trips = between(1, 5);
    }
    const int difference = between(-12, 12);
    if (!subscripts_may_meet(terms, difference)) {
      ++denied;
      ASSERT_FALSE(can_meet(terms, 0, difference)) << "trial " << trial;
    }
  }
  EXPECT_GT(denied, 500);
}

TEST(GospelInteractions, AreThoseOfThePaper) {
  EXPECT_THAT(between("inx", "ctp").disables, IsEmpty());
  for (const auto &[first, second] : {std::pair("fus", "inx"),
                                      {"icm", "inx"},
                                      {"ctp", "lur"},
                                      {"cfo", "lur"},
                                      {"lur", "lur"}})
    EXPECT_FALSE(between(first, second).enables.empty()) << first << " " << second;
  EXPECT_FALSE(between("icm", "inx").disables.empty());
  EXPECT_FALSE(between("fus", "lur").disables.empty());
}

TEST(GospelInteractions, RuleOutWhatNoActionCanDo) {
  EXPECT_THAT(between("ctp", "lur").disables, IsEmpty());
  EXPECT_THAT(between("dce", "inx").disables, IsEmpty());
  EXPECT_THAT(between("dce", "ctp").enables, IsEmpty());
  EXPECT_THAT(between("par", "fus").enables, IsEmpty());
}

TEST(GospelInteractions, AreDirectWhereBothSidesHaveADirection) {
  EXPECT_TRUE(between("ctp", "cfo").enables.at(0).is_direct);
  EXPECT_TRUE(between("fus", "lur").disables.at(0).is_direct);
  EXPECT_FALSE(between("icm", "inx").enables.at(0).is_direct);
}

TEST(GospelInteractions, NameTheActionAndTheCondition) {
  const Reason reason = between("fus", "lur").disables.at(0);
  EXPECT_EQ(shipped("fus").specification->quote(reason.action), "delete(L1)");
  EXPECT_EQ(reason.change, "delete a loop");
  EXPECT_THAT(shipped("lur").specification->quote(reason.condition),
              StartsWith("any L"));
}

} // namespace

} // namespace preplus::gospel
