#include "gcc-support/function-graph.h"

#include "gcc-support/settings.h"

namespace preplus {

namespace {

// The size budget.  A problem has a bit per block or edge and expression, and
// instructions bound the expressions.
constexpr std::uint64_t max_edges = 50'000;
constexpr std::uint64_t max_edges_times_insns = 2'000'000'000;

Count count_or(profile_count count, Count unknown) {
  return count.initialized_p() ? static_cast<Count>(count.to_gcov_type()) : unknown;
}

// Replaces COUNTS by numbers of every magnitude, zero included, that depend on the
// seed, the function and SALT alone.
void scramble(std::vector<Count> &counts, unsigned seed, unsigned salt) {
  hashval_t state = iterative_hash_hashval_t(seed, cfun->funcdef_no);
  state = iterative_hash_hashval_t(salt, state);
  for (Count &count : counts) {
    state = iterative_hash_hashval_t(counts.size(), state);
    count = (state >> 8) >> (state % 28);
  }
}

} // namespace

bool has_measured_profile(function *fun) {
  return settings().stress || (profile_status_for_fn(fun) == PROFILE_READ &&
                               fun->cfg->count_max.ipa().nonzero_p());
}

bool within_size_budget(function *fun) {
  std::uint64_t insns = 0;
  for (rtx_insn *insn = get_insns(); insn; insn = NEXT_INSN(insn))
    insns += NONDEBUG_INSN_P(insn);
  const std::uint64_t edges = n_edges_for_fn(fun);
  if (edges <= max_edges && edges * insns <= max_edges_times_insns)
    return true;
  warning_at(DECL_SOURCE_LOCATION(fun->decl), OPT_Wdisabled_optimization,
             "preplus leaves %qD to GCC: %wu edges and %wu instructions are past the "
             "budget of %wu edges and %wu for the product",
             fun->decl, edges, insns, max_edges, max_edges_times_insns);
  return false;
}

FunctionGraph::FunctionGraph() : block_count_(last_basic_block_for_fn(cfun), 0) {
  // An unknown count is taken to be whatever discourages motion.
  const Count hottest = count_or(cfun->cfg->count_max, 0);
  std::vector<Edge> edges;
  basic_block bb;
  FOR_ALL_BB_FN (bb, cfun) {
    block_count_[bb->index] = count_or(bb->count, 0);
    for (unsigned i = 0; i < EDGE_COUNT(bb->succs); ++i) {
      edge e = EDGE_SUCC(bb, i);
      edges_.push_back(e);
      edges.push_back({BlockId(bb->index), BlockId(e->dest->index)});
      edge_count_.push_back(count_or(e->count(), count_or(bb->count, hottest)));
    }
  }
  flow_ = FlowGraph(block_count_.size(), std::move(edges));

  if (const std::optional<unsigned> seed = settings().stress) {
    scramble(block_count_, *seed, 0);
    scramble(edge_count_, *seed, 1);
  }
}

Problem FunctionGraph::make_problem(std::size_t exprs) const {
  Problem problem(flow_, exprs);
  problem.block_count = block_count_;
  problem.edge_count = edge_count_;
  return problem;
}

} // namespace preplus
