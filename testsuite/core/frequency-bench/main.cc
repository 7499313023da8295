// Blocks visited and time of demand-driven frequency analysis, against epsilon.

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <random>

#include "core/graph/frequency.h"

namespace preplus::bench {

namespace {

constexpr std::size_t blocks = 20'000;
constexpr std::size_t queries = 200;
constexpr double epsilons[] = {0, 0.001, 0.01, 0.05, 0.2};

struct Function {
  const char *name;
  std::vector<Edge> edges;
  std::vector<Count> counts;

  void add(BlockId from, BlockId to, Count count) {
    edges.push_back({from, to});
    counts.push_back(count);
  }
};

// A chain of blocks.  One in three has a jump of up to ten blocks ahead, and one in
// BACK_ODDS a jump as far back; such loops overlap, so the graph is irreducible.
Function chain(const char *name, unsigned back_odds, std::mt19937 &random) {
  constexpr Count trunk = 1'000'000;
  Function function = {name, {}, {}};
  for (BlockId b = 0; b + 1 < blocks; ++b) {
    function.add(b, b + 1, trunk);
    const BlockId span = 2 + random() % 9;
    const Count count = (4 * trunk) >> random() % 12;
    if (random() % 3 == 0 && b + span < blocks)
      function.add(b, b + span, count);
    if (back_odds != 0 && random() % back_odds == 0 && b > span)
      function.add(b, b - span, count);
  }
  return function;
}

template <typename Work> double median_microseconds(Work work) {
  std::vector<double> times;
  for (int run = 0; run < 5; ++run) {
    const auto start = std::chrono::steady_clock::now();
    work();
    const auto elapsed = std::chrono::steady_clock::now() - start;
    times.push_back(std::chrono::duration<double, std::micro>(elapsed).count());
  }
  std::sort(times.begin(), times.end());
  return times[times.size() / 2];
}

void measure(const Function &function, std::mt19937 &random) {
  const FlowGraph graph(blocks, function.edges);
  // One block in 50 computes the expression, and as many kill it.
  std::vector<Carries> after(blocks, Carries::as_source);
  for (Carries &fact : after)
    if (random() % 25 == 0)
      fact = random() % 2 == 0 ? Carries::always : Carries::never;
  const auto carries = [&](EdgeId e) { return after[graph.from(e)]; };

  FrequencyAnalysis analysis(graph, function.counts);
  std::vector<double> exact;
  const double whole = median_microseconds([&] {
    analysis.pose(carries);
    exact = analysis.exhaustive();
  });
  std::printf("%-12s%12s%10zu%14.1f\n", function.name, "exhaustive", analysis.visited(),
              whole);

  for (const double epsilon : epsilons) {
    std::size_t visited = 0;
    double worst = 0;
    const double time = median_microseconds([&] {
      visited = 0;
      for (BlockId b = 0; b < blocks; b += blocks / queries) {
        analysis.pose(carries);
        const std::vector<FrequencyAnalysis::Term> query = {{b, 1}};
        worst = std::max(worst, exact[b] - analysis.on_demand(query, epsilon));
        visited += analysis.visited();
      }
    });
    std::printf("%-12s%12g%10.1f%14.1f%14.5f\n", function.name, epsilon,
                static_cast<double>(visited) / queries, time / queries, worst);
  }
}

} // namespace

} // namespace preplus::bench

int main() {
  using namespace preplus::bench;
  std::mt19937 random(1998);
  std::printf("%-12s%12s%10s%14s%14s\n", "graph", "epsilon", "visited", "microseconds",
              "worst error");
  measure(chain("acyclic", 0, random), random);
  measure(chain("irreducible", 8, random), random);
}
