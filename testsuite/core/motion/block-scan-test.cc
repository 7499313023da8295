#include "core/motion/block-scan.h"

#include <gtest/gtest.h>

#include "testsuite/core/support/notation.h"
#include "testsuite/core/support/property.h"

namespace preplus::test {
namespace {

std::string random_events() {
  std::string events;
  for (std::uint32_t n = below(6); n != 0; --n)
    events += "ckdi"[below(4)];
  return events;
}

// The first and the last of EVENTS that are among KINDS, or a space.
char first_of(const std::string &events, const char *kinds) {
  const std::size_t at = events.find_first_of(kinds);
  return at == std::string::npos ? ' ' : events[at];
}
char last_of(const std::string &events, const char *kinds) {
  return first_of({events.rbegin(), events.rend()}, kinds);
}

TEST(BlockScan, LocalPropertiesFollowTheOrderOfComputationsAndKills) {
  check_property(300, [] {
    const std::string events = random_events();
    SCOPED_TRACE(events);
    const Problem problem = make_problem({}, {{0, events}});
    const char last = last_of(events, "ckd");
    EXPECT_EQ(problem.antloc.test(0, 0), first_of(events, "ckd") == 'c');
    EXPECT_EQ(problem.avloc.test(0, 0), last == 'c' || last == 'd');
    EXPECT_EQ(problem.kill.test(0, 0), first_of(events, "kd") != ' ');
  });
}

TEST(BlockScan, WitnessesFollowTheOrderOfComputationsAndInterruptions) {
  check_property(300, [] {
    const std::string events = random_events();
    SCOPED_TRACE(events);
    const Hazards hazards = make_problem({}, {{0, events}}).hazards;
    const char last = last_of(events, "cdi");
    EXPECT_EQ(hazards.witness_first.test(0, 0), first_of(events, "ci") == 'c');
    EXPECT_EQ(hazards.witness_last.test(0, 0), last == 'c' || last == 'd');
    EXPECT_EQ(hazards.interrupts.test(0, 0), first_of(events, "i") != ' ');
  });
}

TEST(BlockScan, ComputationIsUpwardExposedUntilAKill) {
  Problem problem(FlowGraph(1, {}), 2);
  BlockScan scan(problem, 0);
  EXPECT_TRUE(scan.compute(0));
  scan.kill(0);
  EXPECT_FALSE(scan.compute(0));
  EXPECT_TRUE(scan.compute(1));
}

TEST(BlockScan, KillableIsWhereAKillWouldChangeSomething) {
  check_property(100, [] {
    const std::string events = random_events();
    Problem problem = make_problem({}, {{0, events}});
    const bool killable = (BlockScan(problem, 0).killable(0) & 1) != 0;
    EXPECT_EQ(killable, last_of(events, "ckd") != 'k') << events;
  });
}

TEST(BlockScan, BulkKillsAndInterruptionsEqualSingleOnes) {
  const std::vector<ExprId> exprs = {0, word_bits + 5};
  check_property(100, [&] {
    Problem bulk(FlowGraph(1, {}), exprs.back() + 1);
    Problem single = bulk;
    BlockScan bulk_scan(bulk, 0);
    BlockScan single_scan(single, 0);
    for (const char event : random_events()) {
      const ExprId x = exprs[below(exprs.size())];
      scan_event(single_scan, event, x);
      if (event == 'k') {
        BitVector killed(bulk.num_exprs());
        killed.set(x);
        bulk_scan.kill(killed);
      } else if (event == 'i') {
        single_scan.interrupt(exprs.back() - x);
        bulk_scan.interrupt_all();
      } else {
        scan_event(bulk_scan, event, x);
      }
    }
    EXPECT_EQ(describe(bulk, exprs), describe(single, exprs));
  });
}

} // namespace
} // namespace preplus::test
