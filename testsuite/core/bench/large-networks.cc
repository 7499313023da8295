// Builds huge profiled flow graphs, and takes MC-PRE's network for each.

#include <random>
#include <utility>

#include "core/motion/block-scan.h"
#include "core/placement/mcpre.h"
#include "testsuite/core/bench/networks.h"

namespace preplus::bench {

namespace {

constexpr std::size_t wanted_nodes = 100'000;
constexpr Count calls = 1'000'000;
constexpr BlockId entry = 0;
constexpr BlockId exit = 1;

// A function that starts as a single edge, and grows by replacing edges.
class Function {
public:
  explicit Function(std::size_t wanted_blocks) : wanted_blocks_(wanted_blocks) {}

  std::uint64_t below(std::uint64_t limit) { return random_() % limit; }
  bool is_complete() const { return blocks_ >= wanted_blocks_; }
  EdgeId random_edge() { return below(edges_.size()); }

  // Puts a new block at the head of E, and returns the edge that leaves it.
  EdgeId split(EdgeId e) {
    const BlockId block = blocks_++;
    return connect(block, std::exchange(edges_[e].to, block), counts_[e]);
  }

  // An if-then-else.  Returns the edge after its join.
  EdgeId add_branch(EdgeId e) {
    const EdgeId then_arm = split(e);
    const EdgeId after = split(then_arm);
    const Count taken = below(counts_[e] + 1);
    counts_[then_arm] -= taken;
    split(connect(edges_[then_arm].from, edges_[then_arm].to, taken));
    split(then_arm);
    return after;
  }

  // Trip counts shrink with the count, so that a deep nest stays plausible.
  void add_loop(EdgeId e) {
    const EdgeId body = split(e);
    split(body);
    const Count repeats = std::min(counts_[e] * below(10), below(1000 * calls));
    counts_[body] += repeats;
    connect(edges_[body].to, edges_[body].from, repeats);
  }

  // A loop around a switch, whose cases run with Zipf's distribution.
  void add_dispatch_loop(EdgeId e, Count cases) {
    const BlockId dispatch = edges_[split(e)].from;
    for (Count rank = 1; rank <= cases; ++rank)
      split(connect(dispatch, dispatch, 100 * calls / rank));
  }

  // A chain with jumps to nearby blocks, forwards and backwards.  The counts are
  // arbitrary, as in a stale profile.
  void add_gotos(EdgeId e) {
    constexpr BlockId reach = 50;
    const BlockId first = blocks_;
    while (!is_complete()) {
      e = split(e);
      counts_[e] = below(calls);
    }
    for (BlockId b = first + reach; b + reach < blocks_; ++b)
      if (below(2) == 0)
        connect(b, b - reach + below(2 * reach), below(calls));
  }

  // The exit computes an expression.  One block in SPACING does too, and as many
  // kill it.
  Network network(std::uint64_t spacing) {
    Problem problem(FlowGraph(blocks_, edges_), 1);
    problem.edge_count = counts_;
    for (EdgeId e = 0; e < edges_.size(); ++e)
      problem.block_count[edges_[e].to] += counts_[e];
    for (BlockId b = exit; b < blocks_; ++b) {
      if (b == exit || below(spacing) == 0)
        BlockScan(problem, b).compute(0);
      if (below(spacing) == 0)
        BlockScan(problem, b).kill(0);
    }

    Network result;
    NetworkLog log;
    log.observer = [&](const CutNetwork &built) {
      result = {built.flow().num_nodes(), built.flow().arcs()};
    };
    mc_pre(problem, std::vector<ExprId>{0}, log);
    return result;
  }

private:
  EdgeId connect(BlockId from, BlockId to, Count count) {
    edges_.push_back({from, to});
    counts_.push_back(count);
    return edges_.size() - 1;
  }

  std::size_t wanted_blocks_;
  BlockId blocks_ = 2;
  std::vector<Edge> edges_ = {{entry, exit}};
  std::vector<Count> counts_ = {calls};
  // The standard fixes this engine's sequence.
  std::mt19937_64 random_;
};

void grow_branches(Function &function) {
  for (EdgeId e = 0; !function.is_complete();)
    e = function.add_branch(e);
}

void grow_nests(Function &function) {
  while (!function.is_complete())
    if (function.below(4) == 0)
      function.add_loop(function.random_edge());
    else
      function.add_branch(function.random_edge());
}

void grow_switch(Function &function) {
  function.add_dispatch_loop(0, 2000);
  grow_nests(function);
}

void grow_gotos(Function &function) { function.add_gotos(0); }

// Only some blocks become nodes, so this tries ever larger functions.
Network large_network(void (*grow)(Function &), std::uint64_t spacing) {
  for (std::size_t blocks = wanted_nodes;; blocks += blocks / 20) {
    Function function(blocks);
    grow(function);
    Network network = function.network(spacing);
    if (network.nodes >= wanted_nodes)
      return network;
  }
}

} // namespace

std::vector<Family> generate_large_networks() {
  const std::pair<std::string, void (*)(Function &)> kinds[] = {
      {"branches", grow_branches},
      {"nests", grow_nests},
      {"switch", grow_switch},
      {"gotos", grow_gotos}};
  std::vector<Family> families;
  for (const auto &[name, grow] : kinds) {
    families.push_back({name + "-dense", {large_network(grow, 20)}, false});
    families.push_back({name + "-sparse", {large_network(grow, 1000)}, false});
  }
  return families;
}

} // namespace preplus::bench
