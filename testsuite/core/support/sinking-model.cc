#include "testsuite/core/support/sinking-model.h"

#include <set>
#include <tuple>

#include "core/graph/dataflow.h"
#include "testsuite/core/support/generator.h"

namespace preplus::test {

namespace {

// The original and the changed program, run side by side.  Values do not matter, only
// how the two x's relate, so there are few states and a search can visit them all.
struct State {
  BlockId block = 0;
  // The assignments by which the changed program's x lags; `wrong' if none would do.
  static constexpr int wrong = 2;
  int lag = 0;
  // Whether the original's x is f(a).
  bool holds = false;
  // For each predicate, the edge that its branch last took.
  std::vector<EdgeId> taken;

  bool operator<(const State &other) const {
    return std::tie(block, lag, holds, taken) <
           std::tie(other.block, other.lag, other.holds, other.taken);
  }
};

bool has(const std::vector<std::uint32_t> &ids, std::uint32_t id) {
  return std::find(ids.begin(), ids.end(), id) != ids.end();
}

// Returns whether the reads in BODY are right.
bool run_block(State &state, const std::string &body, bool is_deleted, bool is_update) {
  for (std::size_t i = 0; i < body.size(); ++i) {
    if (body[i] == 'r' && state.lag != 0)
      return false;
    if (body[i] == 's') {
      const bool is_gone = is_deleted && i == body.rfind('s');
      state.lag = is_update && state.lag != 0 ? State::wrong : int{is_gone};
      state.holds = !is_update;
    } else if (body[i] != 'r') {
      state.lag = body[i] == 'x' || state.lag == 0 ? 0 : State::wrong;
      state.holds = false;
    }
  }
  return true;
}

void run_edge(State &state, const FlowGraph &graph, EdgeId e, const Motion &motion) {
  bool runs = has(motion.inserts, e);
  for (std::size_t i = 0; i < motion.predicates.size(); ++i) {
    const auto [insert, guard] = motion.predicates[i];
    if (graph.from(guard) == graph.from(e))
      state.taken[i] = e;
    if (insert != e)
      continue;
    runs = state.taken[i] == guard;
    if (state.taken[i] == no_id) {
      state.lag = State::wrong;
      return;
    }
  }
  if (runs)
    state.lag = state.lag == 1 || state.holds ? 0 : State::wrong;
}

// Diamonds in a row, with a few stray edges.  Few random graphs have room for a
// predicate.
Problem random_diamonds() {
  std::vector<CountedEdge> edges;
  const BlockId last = 3 * (2 + below(3));
  for (BlockId top = 0; top < last; top += 3) {
    const Count left = 1 + below(19);
    edges.insert(edges.end(), {{top, top + 1, left},
                               {top, top + 2, 20 - left},
                               {top + 1, top + 3, left},
                               {top + 2, top + 3, 20 - left}});
  }
  for (std::uint32_t strays = below(3); strays != 0; --strays)
    edges.push_back({below(last), 1 + below(last), below(3)});
  return make_problem(edges, {});
}

} // namespace

Problem SinkingModel::problem() const {
  const FlowGraph &graph = program.graph;
  Problem result(graph.reversed(), 1);
  result.block_count = program.block_count;
  result.edge_count = program.edge_count;
  BitMatrix reads(graph.num_blocks(), 1);
  BitMatrix writes = reads;
  Assignments facts{reads, reads, BitVector(1)};
  for (const auto &[b, body] : bodies) {
    const std::size_t first = body.find_first_of("rsx");
    if (first != std::string::npos)
      (body[first] == 'r' || (is_update && body[first] == 's') ? reads : writes)
          .set(b, 0);
    if (!body.empty())
      result.kill.set(b, 0);
    if (!body.empty() && body.back() == 's')
      result.antloc.set(b, 0);
    if (const std::size_t last = body.find_last_of("sxa"); last != std::string::npos) {
      facts.undoes.set(b, 0);
      if (body[last] == 's' && (!is_update || body.back() == 's'))
        facts.makes.set(b, 0);
    }
  }
  const BitMatrix live =
      solve_dataflow(graph, Direction::backward, Paths::some, reads, writes);
  for (BlockId b = 0; b < graph.num_blocks(); ++b) {
    if (!live.test(b, 0)) {
      result.avloc.set(b, 0);
      result.kill.set(b, 0);
    }
    if (is_update && graph.preds(b).size() != 1) {
      facts.undoes.set(b, 0);
      result.kill.set(b, 0);
    }
  }
  if (is_update)
    facts.updates.set(0);
  result.sinking = std::move(facts);
  return result;
}

bool SinkingModel::is_preserved_by(const Motion &motion) const {
  const FlowGraph &graph = program.graph;
  std::set<State> seen;
  std::vector<State> pending = {
      {0, 0, false, std::vector(motion.predicates.size(), no_id)}};
  while (!pending.empty()) {
    State state = pending.back();
    pending.pop_back();
    if (!seen.insert(state).second)
      continue;
    if (const auto body = bodies.find(state.block);
        body != bodies.end() &&
        !run_block(state, body->second, has(motion.deletes, state.block), is_update))
      return false;
    for (const EdgeId e : graph.succs(state.block)) {
      State &next = pending.emplace_back(state);
      next.block = graph.to(e);
      run_edge(next, graph, e, motion);
    }
  }
  return true;
}

SinkingModel random_sinking_model() {
  static const std::vector<std::string> choices = {"",  "",   "",   "",   "",  "s",
                                                   "s", "s",  "r",  "r",  "x", "x",
                                                   "a", "as", "sr", "rs", "ra"};
  SinkingModel model{one_in(3) ? random_problem({12, 17, true, false})
                               : random_diamonds(),
                     {},
                     one_in(6)};
  for (BlockId b = 0; b < model.program.graph.num_blocks(); ++b)
    model.bodies[b] = one_in(3) ? "" : choices[below(choices.size())];
  return model;
}

} // namespace preplus::test
