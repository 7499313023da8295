#include "gcc-support/profile/function-graph.h"

#include "gcc-support/base/settings.h"

namespace preplus {

namespace {

// The size budget.  A problem has a bit per block or edge and expression, and
// instructions bound the expressions.
constexpr std::uint64_t max_edges = 50'000;
constexpr std::uint64_t max_edges_times_insns = 2'000'000'000;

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

Count steering_count(profile_count count) {
  return settings().stress ? 1 : count_or(count, 0);
}

FunctionSize function_size() {
  FunctionSize total;
  basic_block bb;
  FOR_EACH_BB_FN (bb, cfun) {
    std::size_t size = 0;
    rtx_insn *insn;
    if (bb->flags & BB_RTL)
      FOR_BB_INSNS (bb, insn)
        size += NONDEBUG_INSN_P(insn);
    else
      for (auto at = gsi_start_nondebug_bb(bb); !gsi_end_p(at); gsi_next_nondebug(&at))
        ++size;
    total.size += size;
    total.executed += Weight{count_or(bb->count, 0)} * size;
  }
  return total;
}

bool within_size_budget() {
  const std::uint64_t edges = n_edges_for_fn(cfun);
  return edges <= max_edges && edges * function_size().size <= max_edges_times_insns;
}

void warn_of_size_budget() {
  warning_at(DECL_SOURCE_LOCATION(cfun->decl), OPT_Wdisabled_optimization,
             "preplus leaves %qD to GCC: %d edges and %s instructions are past the "
             "budget of %s edges and %s for the product",
             cfun->decl, n_edges_for_fn(cfun), to_string(function_size().size).c_str(),
             to_string(max_edges).c_str(), to_string(max_edges_times_insns).c_str());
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

  for (BlockId b = 0; b < flow_.num_blocks(); ++b) {
    const std::uint32_t first = incoming_.size();
    first_incoming_.push_back(first);
    incoming_.resize(first + flow_.preds(b).size());
    for (const EdgeId e : flow_.preds(b))
      incoming_[first + edges_[e]->dest_idx] = e;
  }

  if (const std::optional<unsigned> seed = settings().stress) {
    scramble(block_count_, *seed, 0);
    scramble(edge_count_, *seed, 1);
  }
}

Problem FunctionGraph::make_problem(std::size_t exprs) const {
  return with_counts(Problem(flow_, exprs));
}

Problem FunctionGraph::make_reversed_problem(std::size_t exprs) const {
  return with_counts(Problem(flow_.reversed(), exprs));
}

Problem FunctionGraph::with_counts(Problem problem) const {
  problem.block_count = block_count_;
  problem.edge_count = edge_count_;
  return problem;
}

} // namespace preplus
