#include "rtl-passes/late/dispatch.h"

#include "gcc-support/cost/cost-model.h"
#include "gcc-support/target/traits.h"
#include "rtl-passes/late/tail-copies.h"

namespace preplus {

namespace {

constexpr std::size_t max_blocks = 8;
constexpr int max_bytes = 128;
// Each copy has an edge to every handler, and later passes visit them all.
constexpr unsigned max_new_edges = 8'000;

// The likeliest way from one edge to a jump through a table.
struct Trace {
  std::vector<edge> edges;
  int bytes = 0;

  basic_block first() const { return edges.front()->src; }
  basic_block dispatch() const { return edges.back()->dest; }
};

bool ends_in_table_jump(basic_block bb) {
  return tablejump_p(BB_END(bb), nullptr, nullptr);
}

// The likelier edge out of BB, if a copy of BB can fall through along it.
edge way_on(basic_block bb) {
  if (ends_in_branch(bb)) {
    edge e = FALLTHRU_EDGE(bb);
    return other_edge(e)->probability > e->probability ? other_edge(e) : e;
  }
  const bool is_straight = !JUMP_P(BB_END(bb)) || simplejump_p(BB_END(bb));
  return single_succ_p(bb) && is_straight ? single_succ_edge(bb) : nullptr;
}

bool changes_frame(basic_block bb) {
  rtx_insn *insn;
  FOR_BB_INSNS (bb, insn)
    if (NONDEBUG_INSN_P(insn) && RTX_FRAME_RELATED_P(insn))
      return true;
  return false;
}

// It starts with BB's likelier edge, which must be a taken one.
std::optional<Trace> trace_from(basic_block bb) {
  Trace trace;
  edge e = way_on(bb);
  if (!e || (e->flags & EDGE_FALLTHRU))
    return std::nullopt;
  for (; e && trace.edges.size() < max_blocks; e = way_on(e->dest)) {
    if ((e->flags & (EDGE_COMPLEX | EDGE_CROSSING)) || e->dest == bb ||
        e->dest == EXIT_BLOCK_PTR_FOR_FN(cfun) || changes_frame(e->dest))
      return std::nullopt;
    const std::optional<int> bytes = copyable_bytes(e->dest);
    if (!bytes)
      return std::nullopt;
    trace.edges.push_back(e);
    trace.bytes += *bytes + (single_succ_p(e->dest) ? 0 : conditional_jump_bytes);
    if (trace.bytes > max_bytes)
      return std::nullopt;
    if (ends_in_table_jump(e->dest))
      return trace;
  }
  return std::nullopt;
}

// In the copy, the trace falls through and each way out of it is taken.  An indirect
// jump that has the predictor to itself counts as one more that is saved.
Weight taken_jumps_saved(const Trace &trace) {
  Weight saved = 0;
  profile_count count = trace.first()->count;
  for (edge e : trace.edges) {
    const profile_count staying = count.apply_probability(e->probability);
    if (!(e->flags & EDGE_FALLTHRU))
      saved += Weight{count_or(staying, 0)} - count_or(count - staying, 0);
    count = staying;
  }
  return saved + count_or(count, 0);
}

// Whether E's destination can be reached without E, and a hot one without cold code.
bool has_another_way_in(edge e) {
  std::vector<bool> seen(last_basic_block_for_fn(cfun));
  std::vector<basic_block> work = {e->dest};
  seen[e->dest->index] = true;
  while (!work.empty() && !seen[ENTRY_BLOCK]) {
    basic_block bb = work.back();
    work.pop_back();
    for (edge in : bb->preds)
      if (in != e && !seen[in->src->index] &&
          (BB_PARTITION(in->src) != BB_COLD_PARTITION ||
           BB_PARTITION(e->dest) == BB_COLD_PARTITION)) {
        seen[in->src->index] = true;
        work.push_back(in->src);
      }
  }
  return seen[ENTRY_BLOCK];
}

// A branch out of the copy.
struct Exit {
  rtx pattern;
  rtx_insn *model;
  basic_block target;
  profile_probability probability;
};

// The way out of the trace beside E, if there is one.  Its pattern may be null.
std::optional<Exit> exit_beside(edge e) {
  if (single_succ_p(e->src))
    return std::nullopt;
  edge out = other_edge(e);
  return Exit{branch_along(out), BB_END(e->src), out->dest, out->probability};
}

// Ends TIP with EXIT, and returns the empty block that it falls into.
basic_block branch_out(basic_block tip, const Exit &exit) {
  rtx_insn *branch =
      emit_branch(exit.pattern, exit.model, exit.target, exit.probability, BB_END(tip));
  edge on = split_block(tip, branch);
  const bool crosses = BB_PARTITION(exit.target) != BB_PARTITION(tip);
  CROSSING_JUMP_P(branch) = crosses;
  make_edge(tip, exit.target, crosses ? EDGE_CROSSING : 0)->probability =
      exit.probability;
  on->probability = exit.probability.invert();
  on->dest->count = on->count();
  return on->dest;
}

void copy_table_jump(basic_block dispatch, basic_block tip) {
  rtx_insn *copy = emit_copy_of_insn_after(BB_END(dispatch), BB_END(tip));
  gcc_assert(JUMP_LABEL(copy) == JUMP_LABEL(BB_END(dispatch)));
  emit_barrier_after(copy);
  for (edge e : dispatch->succs)
    unchecked_make_edge(tip, e->dest, e->flags)->probability = e->probability;
}

// EXITS has an entry for each edge of TRACE.
void copy_trace(const Trace &trace, const std::vector<std::optional<Exit>> &exits) {
  std::vector<basic_block> blocks;
  for (edge e : trace.edges)
    blocks.push_back(e->dest);
  basic_block tip = trace.first();
  rtx_insn *old_jump = BB_END(tip);
  delete_barriers_after(old_jump);
  while (EDGE_COUNT(tip->succs) != 0)
    remove_edge(EDGE_SUCC(tip, 0));
  for (std::size_t i = 0; i < blocks.size(); ++i) {
    if (exits[i])
      tip = branch_out(tip, *exits[i]);
    copy_body(blocks[i], BB_END(tip));
    blocks[i]->count -= tip->count;
  }
  copy_table_jump(blocks.back(), tip);
  delete_insn(old_jump);
}

class DispatchPass final : public Pass {
public:
  bool is_wanted() const override { return jumps_can_share_a_table(); }

  void run(PassRun &run) override {
    std::vector<basic_block> handlers;
    basic_block bb;
    FOR_EACH_BB_FN (bb, cfun)
      if (steering_count(bb->count) >= hot_count() && trace_from(bb))
        handlers.push_back(bb);
    std::stable_sort(handlers.begin(), handlers.end(),
                     [](basic_block a, basic_block b) {
                       return steering_count(a->count) > steering_count(b->count);
                     });
    // A copy changes the traces that pass through its handler.
    for (basic_block handler : handlers)
      if (const std::optional<Trace> trace = trace_from(handler))
        if (const char *refusal = try_copying(*trace, run))
          run.refuse(BB_END(handler), [&] {
            return std::string("a jump to the dispatch stays: ") + refusal;
          });
  }

private:
  // Returns why TRACE is not copied, or null.
  const char *try_copying(const Trace &trace, PassRun &run) {
    const Weight saved = taken_jumps_saved(trace);
    if (!pays(saved * taken_jump_cost, size_cost(trace.bytes)))
      return "a copy would not pay for its size";
    if (new_edges_ + EDGE_COUNT(trace.dispatch()->succs) > max_new_edges)
      return "the work budget is spent";
    if (!has_another_way_in(trace.edges.front()))
      return "nothing else leads there";
    std::vector<std::optional<Exit>> exits;
    for (edge e : trace.edges)
      if (const auto &exit = exits.emplace_back(exit_beside(e)); exit && !exit->pattern)
        return "a branch on the way cannot be reversed";
    if (run.admit(BB_END(trace.first()), [&] {
          return "copied the dispatch of a switch, " + std::to_string(trace.bytes) +
                 " bytes (count " + to_string(count_or(trace.first()->count, 0)) + ")";
        })) {
      new_edges_ += EDGE_COUNT(trace.dispatch()->succs);
      copy_trace(trace, exits);
    }
    return nullptr;
  }

  unsigned new_edges_ = 0;
};

} // namespace

std::unique_ptr<Pass> make_dispatch_pass() { return std::make_unique<DispatchPass>(); }

} // namespace preplus
