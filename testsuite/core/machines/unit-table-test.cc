// Unit tables, and the schedules that they give.

#include <fstream>
#include <unistd.h>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "core/machines/schedule.h"

namespace preplus::test {
namespace {

using testing::HasSubstr;

constexpr char sample[] = R"(format = 1
issue_width = 3
[units]
Int = { copies = 2 }
slow = { interval = 3 }
[operations]
alu = { units = ["int"] }
shift = { units = ["int"] }
multiply = { units = ["slow"], latency = 4 }
divide = { units = ["slow"] }
load = { units = ["int", "slow"], latency = 8 }
store = { units = ["int"] }
float = { units = ["slow"] }
float_divide = { units = ["slow"] }
float_load = { units = ["int"] }
branch = { units = ["int"] }
)";

std::string replaced(std::string text, const std::string &from, const std::string &to) {
  for (auto at = text.find(from); at != std::string::npos;
       at = text.find(from, at + to.size()))
    text.replace(at, from.size(), to);
  return text;
}

LoadedTable load_file(const std::string &text) {
  const std::string name =
      testing::TempDir() + "preplus-table-" + std::to_string(getpid());
  std::ofstream(name, std::ios::binary) << text;
  LoadedTable loaded = load_unit_table(name);
  std::remove(name.c_str());
  return loaded;
}

UnitTable table_of(const LoadedTable &loaded) {
  EXPECT_EQ(loaded.failure, "");
  return loaded.table.value_or(UnitTable());
}

TEST(UnitTable, ShipsEachMachineUnderItsNameInAnyCase) {
  for (const char *name : {"itanium2", "VLIW", "x86-64", "AArch64", "unlimited"})
    EXPECT_EQ(load_unit_table(name).failure, "") << name;
  EXPECT_EQ(table_of(load_unit_table("itanium2")).issue_width, 6U);
  EXPECT_EQ(table_of(load_unit_table("vliw")).issue_width, 4U);
  EXPECT_THAT(load_unit_table("z80").failure, HasSubstr("the shipped tables are"));
}

TEST(UnitTable, ReadsCrlfAByteOrderMarkAndAnyCase) {
  for (const std::string &text :
       {std::string(sample), replaced(sample, "\n", "\r\n"),
        "\xef\xbb\xbf" + std::string(sample),
        replaced(replaced(sample, "units", "UNITS"), "\"slow", "\"Slow")}) {
    const UnitTable table = table_of(load_file(text));
    ASSERT_EQ(table.units.size(), 2U);
    EXPECT_EQ(table[OpClass::multiply].latency, 4U);
    EXPECT_EQ(table.units[table[OpClass::multiply].units.at(0)].interval, 3U);
  }
}

TEST(UnitTable, GivesTheFileTheLineAndTheCauseOfAFault) {
  const struct {
    const char *from, *to, *message;
  } faults[] = {
      {"format = 1", "format = 2",
       "t:1: this is format 2, and the plugin reads format 1"},
      {"format = 1", "", "t:1: the file lacks 'format'"},
      {"width = 3", "width = 0",
       "t:2: 'issue_width' must be a whole number from 1 to 255"},
      {"width = 3", "width = 3\nin_order = 1", "t:3: 'in_order' must be true or false"},
      {"copies = 2", "copies = 256", "t:4: 'copies' must be a whole number"},
      {"copies = 2", "copies = 2.0", "t:4: 'copies' must be a whole number"},
      {"copies = 2", "copies = '2'", "from 1 to 255, without quotes"},
      {"copies = 2", "copys = 2", "t:4: unknown key 'copys' in unit 'int'"},
      {"slow = {", "INT = {", "[units] has 'Int' twice"},
      {"slow = { interval = 3 }", "slow = 3", "t:5: unit 'slow' must be a table"},
      {"\"int\", \"slow\"", "\"fast\"",
       "t:11: unknown unit 'fast'; [units] has int, slow"},
      {"\"int\", \"slow\"", "\"int\", \"INT\"", "t:11: unit 'INT' is listed twice"},
      {"\"int\", \"slow\"", "", "t:11: 'units' must be a list of one or more"},
      {"shift =", "#", "t:6: [operations] lacks 'shift'"},
      {"latency = 4 }", "latency = 4", "t:9: "},
  };
  for (const auto &[from, to, message] : faults)
    EXPECT_THAT(parse_unit_table(replaced(sample, from, to), "t").failure,
                HasSubstr(message));
}

TEST(UnitTable, RefusesWhatIsPastItsLimits) {
  std::string units = "[units]\n";
  for (int i = 0; i < 31; ++i)
    units += "u" + std::to_string(i) + " = {}\n";
  EXPECT_THAT(load_file(replaced(sample, "[units]\n", units)).failure,
              HasSubstr("from 1 to 32 units, not 33"));
  EXPECT_THAT(load_unit_table("/dev/zero").failure, HasSubstr("limit of 16384 bytes"));
  EXPECT_THAT(load_file(std::string("\xff\xfe"
                                    "f\0",
                                    4))
                  .failure,
              HasSubstr("UTF-16"));
  EXPECT_THAT(load_file("a = " + std::string(16000, '[')).failure, HasSubstr(":1: "));
}

class Scheduling : public testing::Test {
protected:
  const UnitTable table = table_of(parse_unit_table(sample, "t"));
  Operations operations;
};

TEST_F(Scheduling, WaitsForAResultButNotForAnOrder) {
  const std::uint32_t product = operations.add(OpClass::multiply);
  const std::uint32_t sum = operations.add(OpClass::alu);
  operations.reads(product);
  const std::uint32_t branch = operations.add(OpClass::branch);
  operations.follows(sum);
  const Schedule schedule(table, operations);
  EXPECT_EQ(schedule.issue_cycle(sum), 4U);
  EXPECT_EQ(schedule.issue_cycle(branch), 4U);
  EXPECT_EQ(schedule.length(), 5U);
}

TEST_F(Scheduling, HasAUnitFreeOnlyAnIntervalAwayFromItsIssues) {
  const std::uint32_t load = operations.add(OpClass::load);
  operations.add(OpClass::multiply);
  operations.add(OpClass::multiply);
  operations.reads(load);
  const Schedule schedule(table, operations);
  std::string free;
  for (Cycle cycle = 0; cycle < schedule.length(); ++cycle)
    free += schedule.is_free(OpClass::divide, {cycle, cycle}) ? 'f' : '.';
  EXPECT_EQ(free, "...fff...");
}

TEST_F(Scheduling, LetsEachIdleCopyAndEachIssueSlotBeClaimedOnce) {
  operations.add(OpClass::alu);
  Schedule schedule(table, operations);
  EXPECT_TRUE(schedule.claim(OpClass::alu));
  EXPECT_FALSE(schedule.claim(OpClass::alu));
  EXPECT_TRUE(schedule.claim(OpClass::load));
  EXPECT_FALSE(schedule.is_free(OpClass::load));

  UnitTable narrow = table;
  narrow.issue_width = 1;
  EXPECT_FALSE(Schedule(narrow, operations).is_free(OpClass::multiply));
}

} // namespace
} // namespace preplus::test
