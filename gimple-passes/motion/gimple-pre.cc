// The search runs back from a hot statement, and translates its term through each PHI.
// So one network joins values that are spelled differently:
//
//         x = a + b      (cold)            (1, a + b) ---.   .--- (2, d + b)
//               \         /                  has it       \ /      needs an insertion
//              c = PHI (a, d)                          (3, c + b)
//              y = c + b
//
// A term spans a chain of statements, so the chain is priced, and moves, as a whole.

#include "gimple-passes/motion/gimple-pre.h"

#include "core/graph/dataflow.h"
#include "gcc-support/base/settings.h"
#include "gcc-support/cost/gimple-costs.h"
#include "gimple-passes/motion/ssa-updater.h"
#include "gimple-passes/motion/materialisation.h"
#include "gimple-passes/common/statements.h"
#include "gimple-passes/motion/gimple-stores.h"

namespace preplus {

namespace {

// Round a loop, i + 1 becomes i + 2 and so on, which is where this ends it.
constexpr unsigned max_terms_per_block = 2;

// What the regions of one sweep know in common.
struct Analysis {
  explicit Analysis(const FunctionGraph &graph) : terms(graph), witnesses(terms) {}

  Terms terms;
  Witnesses witnesses;
  // Statements that have had their turn, or are gone.
  std::set<gimple *> done;
};

class ValueRegion final : public Region {
public:
  ValueRegion(Sweep &sweep, Analysis &analysis, gimple *root)
      : Region(sweep, root), analysis_(analysis), terms_(analysis.terms),
        type_(TREE_TYPE(gimple_assign_lhs(root))) {}

  // Returns whether some path brings the value to the root.
  bool search() {
    node_for(gimple_bb(root_), terms_.of(gimple_assign_lhs(root_)));
    if (!nodes_[0].antloc || keep_price(root_) <= 0)
      return false;
    for (BlockId n = 0; n < nodes_.size(); ++n) {
      if (!sweep_.spend())
        return false;
      if (!nodes_[n].kill)
        add_predecessors(n);
    }
    return std::any_of(arcs_.begin(), arcs_.end(),
                       [&](const Arc &arc) { return nodes_[arc.from].avloc; });
  }

  void price() {
    for (BlockId n = 0; n < nodes_.size(); ++n)
      price_node(n);
    pose();
    price_arcs();
  }

  std::vector<gimple *> chain(gimple *last) const {
    return chain_of(last, [&](gimple *stmt) {
      return is_gimple_assign(stmt) && terms_.is_computed(gimple_assign_lhs(stmt));
    });
  }

  const char *verb() const override { return "moved"; }

  void apply(const Motion &motion) override {
    std::map<EdgeId, tree> inserted;
    for (const EdgeId arc : motion.inserts) {
      gimple_seq code = nullptr;
      inserted[arc] = materialisation_at(arcs_[arc].from).emit(&code);
      insert_on_edge(gcc_edge(arc), code);
    }

    SsaUpdater web(type_);
    for (const BlockId n : motion.deletes)
      web.at_entry(n, nodes_[n].bb);
    const std::set<BlockId> saves(motion.saves.begin(), motion.saves.end());
    web.connect([&](BlockId n, edge e) {
      const EdgeId arc = problem_.graph.preds(n)[e->dest_idx];
      const BlockId from = arcs_[arc].from;
      if (const auto found = inserted.find(arc); found != inserted.end())
        return found->second;
      return saves.count(from) ? values_[from].leader : web.at_entry(from, e->src);
    });
    for (const BlockId n : motion.deletes)
      replace_name(values_[n].leader, web.at_entry(n, nodes_[n].bb));
    web.prune();

    for (const BlockId n : live_range(motion))
      sweep_.pressure().occupy(nodes_[n].bb, type_);
    for (const BlockId n : motion.deletes)
      remove_if_unread(values_[n].leader);
  }

private:
  struct Value {
    TermId term;
    // The name that has it in this block, or null.
    tree leader;
  };

  // With no_id for TERM, the node supplies nothing.
  BlockId node_for(basic_block bb, TermId term) {
    const auto [entry, is_new] =
        by_value_.try_emplace({bb->index, term}, nodes_.size());
    if (!is_new)
      return entry->second;
    tree leader = term == no_id ? NULL_TREE : terms_.leader_in(term, bb);
    Node node = {bb};
    node.avloc = leader != NULL_TREE;
    node.kill = term == no_id || terms_.constant(term) ||
                terms_[term].is_pinned_in(bb) || has_abnormal_or_eh_predecessor(bb) ||
                ++terms_in_block_[bb->index] > max_terms_per_block ||
                (leader && (!terms_.is_computed(leader) || terms_.of(leader) != term));
    node.antloc = node.avloc && !node.kill;
    if (node.antloc)
      analysis_.done.insert(SSA_NAME_DEF_STMT(leader));
    nodes_.push_back(node);
    values_.push_back({term, leader});
    return entry->second;
  }

  static bool has_abnormal_or_eh_predecessor(basic_block bb) {
    return std::any_of(begin(bb->preds), end(bb->preds),
                       [](edge e) { return !takes_insertion(e); });
  }

  // In the order of the block's own edges, which is that of a PHI's arguments.
  void add_predecessors(BlockId n) {
    for (edge e : nodes_[n].bb->preds)
      arcs_.push_back({node_for(e->src, terms_.translate(values_[n].term, e)), n,
                       sweep_.graph().id_of(e)});
  }

  Weight keep_price(gimple *last) const {
    const auto count = [&](gimple *stmt) {
      return sweep_.graph().count(gimple_bb(stmt));
    };
    tree result = gimple_assign_lhs(last);
    // In a register, an update of memory needs no copy, and loses its store as well.
    if (gimple_vuse(last) && starts_promotable_update(sweep_, last))
      return time_cost(count(last), memory_cost());
    Weight price = -time_cost(count(last), copy_cost(result));
    for (gimple *stmt : chain(last))
      price += time_cost(std::min(count(stmt), count(last)), cost_in_place(stmt));
    return price;
  }

  void price_node(BlockId n) {
    Node &node = nodes_[n];
    const auto [term, leader] = values_[n];
    if (node.antloc) {
      node.keep = keep_price(SSA_NAME_DEF_STMT(leader));
      node.antloc = node.keep > 0;
      node.kill = !node.antloc;
    }
    if (leader && terms_.is_computed(leader)) {
      const bool was_folded = cost_in_place(SSA_NAME_DEF_STMT(leader)) < plain_cost;
      node.save = time_cost(sweep_.graph().count(node.bb),
                            was_folded ? plain_cost : copy_cost(leader));
    }
    if (node.kill)
      return;
    NamePressure &pressure = sweep_.pressure();
    const Span<tree> leaders = terms_.leaders(term);
    if (std::none_of(leaders.begin(), leaders.end(),
                     [&](tree name) { return pressure.is_live_into(node.bb, name); }))
      node.hold = pressure.price(node.bb, type_);
  }

  Materialisation materialisation_at(BlockId n) const {
    return {terms_, values_[n].term, nodes_[n].bb};
  }

  // Whether every edge out of N's block leads to a node that N supplies.
  bool keeps_all_paths(BlockId n) const {
    std::set<EdgeId> edges;
    for (const EdgeId arc : problem_.graph.succs(n))
      edges.insert(arcs_[arc].edge);
    return edges.size() == EDGE_COUNT(nodes_[n].bb->succs);
  }

  // Whether N's block computes the value before anything can end the path.
  bool computes_at_once(BlockId n) const {
    if (!nodes_[n].antloc)
      return false;
    gimple_stmt_iterator at = gsi_for_stmt(SSA_NAME_DEF_STMT(values_[n].leader));
    while (!gsi_end_p(at) && !interrupts(gsi_stmt(at)))
      gsi_prev_nondebug(&at);
    return gsi_end_p(at);
  }

  void price_arcs() {
    Hazards &hazards = problem_.hazards;
    std::vector<std::optional<Materialisation>> materialisations(nodes_.size());
    for (BlockId n = 0; n < nodes_.size(); ++n) {
      if (values_[n].term != no_id && !problem_.graph.succs(n).empty()) {
        const Materialisation &materialisation =
            materialisations[n].emplace(materialisation_at(n));
        sweep_.spend(materialisation.size());
        if (materialisation.is_safe(analysis_.witnesses))
          hazards.witness_last.set(n, 0);
        else if (materialisation.exists())
          hazards.guarded.set(0);
      }
      if (computes_at_once(n))
        hazards.witness_first.set(n, 0);
      if (nodes_[n].kill || analysis_.witnesses.has_interruption(nodes_[n].bb) ||
          !keeps_all_paths(n))
        hazards.interrupts.set(n, 0);
    }

    // Unlike in bar_unsafe_edges, safety does not flow forward: a term that is safe
    // above a PHI may have folded away the load that is not safe below it.
    const BitMatrix ahead =
        solve_dataflow(problem_.graph, Direction::backward, Paths::all,
                       hazards.witness_first, hazards.interrupts);
    for (EdgeId a = 0; a < arcs_.size(); ++a) {
      Arc &arc = arcs_[a];
      const std::optional<Materialisation> &materialisation =
          materialisations[arc.from];
      const bool exists = materialisation && materialisation->exists();
      arc.insert = exists ? insertion_cost(arc.edge, materialisation->cost(),
                                           materialisation->size())
                          : MaxFlow::infinite;
      arc.barred =
          !exists || !(hazards.witness_last.test(arc.from, 0) || ahead.test(arc.to, 0));
      if (arc.barred)
        problem_.barred.set(a, 0);
    }
  }

  void remove_if_unread(tree name) {
    std::vector<tree> work = {name};
    while (!work.empty()) {
      tree next = work.back();
      work.pop_back();
      if (SSA_NAME_IN_FREE_LIST(next) || !has_zero_uses(next) ||
          !terms_.is_computed(next))
        continue;
      gimple *stmt = SSA_NAME_DEF_STMT(next);
      tree operand;
      ssa_op_iter iter;
      FOR_EACH_SSA_TREE_OPERAND (operand, stmt, iter, SSA_OP_USE)
        work.push_back(operand);
      analysis_.done.insert(stmt);
      terms_.forget(next);
      remove_statement(stmt);
    }
  }

  Analysis &analysis_;
  Terms &terms_;
  tree type_;
  std::vector<Value> values_;
  std::map<std::pair<int, TermId>, BlockId> by_value_;
  std::map<int, unsigned> terms_in_block_;
};

} // namespace

void hoist_values(Sweep &sweep) {
  Analysis analysis(sweep.graph());
  // The end of a chain comes first, so the longest part that can move does.
  for (gimple *stmt : sweep.hot_statements()) {
    if (analysis.done.count(stmt) || !is_gimple_assign(stmt))
      continue;
    tree result = gimple_assign_lhs(stmt);
    if (TREE_CODE(result) != SSA_NAME || !analysis.terms.is_computed(result) ||
        analysis.terms.leader_in(analysis.terms.of(result), gimple_bb(stmt)) != result)
      continue;
    ValueRegion region(sweep, analysis, stmt);
    if (!region.search())
      continue;
    region.price();
    const std::vector<gimple *> chain = region.chain(stmt);
    if (sweep.place(region))
      analysis.done.insert(chain.begin(), chain.end());
  }
}

} // namespace preplus
