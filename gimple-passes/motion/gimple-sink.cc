// The region is the live range of one SSA name, with its edges turned round.  The
// definition is the computation that may go, and a block that needs the value is a
// kill.  The operands dominate the whole range, so only a load can go stale.

#include "gimple-passes/motion/gimple-sink.h"

#include "core/graph/dataflow.h"
#include "gimple-passes/common/access.h"
#include "gcc-support/cost/gimple-costs.h"
#include "gimple-passes/motion/ssa-updater.h"
#include "gimple-passes/common/statements.h"

namespace preplus {

namespace {

// Types say nothing here: a store may reuse the bytes for another type once the load
// has read them.
bool spoils(gimple *stmt, gimple *load) {
  return interrupts(stmt) ||
         (gimple_vdef(stmt) &&
          stmt_may_clobber_ref_p(stmt, portable_copy(gimple_assign_rhs1(load)), false));
}

bool can_leave_block(gimple *stmt) {
  if (!is_movable(stmt))
    return false;
  if (!gimple_vuse(stmt))
    return gimple_assign_single_p(stmt) ||
           !arithmetic_may_trap(
               gimple_assign_rhs_code(stmt), TREE_TYPE(gimple_assign_lhs(stmt)),
               TREE_TYPE(gimple_assign_rhs1(stmt)), gimple_assign_rhs2(stmt));
  for (auto at = gsi_for_stmt(stmt); !gsi_end_p(at); gsi_next_nondebug(&at))
    if (spoils(gsi_stmt(at), stmt))
      return false;
  return true;
}

// The block at whose start or end USE needs its value.
basic_block reading_block(use_operand_p use) {
  auto *phi = dyn_cast<gphi *>(USE_STMT(use));
  return phi ? gimple_phi_arg_edge(phi, PHI_ARG_INDEX_FROM_USE(use))->src
             : gimple_bb(USE_STMT(use));
}

std::vector<use_operand_p> uses_of(tree name) {
  std::vector<use_operand_p> uses;
  use_operand_p use;
  imm_use_iterator iter;
  FOR_EACH_IMM_USE_FAST (use, iter, name)
    if (!is_gimple_debug(USE_STMT(use)))
      uses.push_back(use);
  return uses;
}

class SinkRegion final : public Region {
public:
  SinkRegion(Sweep &sweep, gimple *root)
      : Region(sweep, root), home_(gimple_bb(root)), result_(gimple_assign_lhs(root)) {}

  // Returns whether the root is worth pricing.
  bool search() {
    const Count count = sweep_.graph().count(home_);
    const std::vector<use_operand_p> uses = uses_of(result_);
    for (use_operand_p use : uses)
      if (basic_block bb = reading_block(use);
          (bb == home_ && gimple_code(USE_STMT(use)) != GIMPLE_PHI) ||
          (bb != home_ && !pays(count, sweep_.graph().count(bb))))
        return false;
    if (uses.empty() || !can_leave_block(root_))
      return false;
    chain_ = chain_of(root_, [&](gimple *stmt) {
      return gimple_bb(stmt) == home_ && can_leave_block(stmt);
    });

    node_for(home_);
    for (use_operand_p use : uses)
      add_user(use);
    for (BlockId n = 1; n < nodes_.size(); ++n) {
      if (!sweep_.spend())
        return false;
      if (is_block_[n])
        for (edge e : nodes_[n].bb->preds)
          add_arc(n, e);
    }
    return true;
  }

  void price() {
    int cost = 0;
    for (gimple *stmt : chain_)
      cost += cost_in_place(stmt);
    nodes_[0].antloc = nodes_[0].kill = true;
    nodes_[0].keep = time_cost(sweep_.graph().count(home_), estimated(cost));
    for (Arc &arc : arcs_) {
      arc.barred = !takes_insertion(sweep_.graph().gcc_edge(arc.edge));
      arc.insert = insertion_cost(arc.edge, cost, static_cast<int>(chain_.size()));
    }
    bar_stale_edges();
    const std::vector<tree> operands = chain_operands();
    for (BlockId n = 1; n < nodes_.size(); ++n)
      if (!nodes_[n].kill)
        nodes_[n].hold = hold_price(nodes_[n].bb, operands);
    pose();
  }

  const std::vector<gimple *> &chain() const { return chain_; }

  const char *verb() const override { return "sank"; }

  void apply(const Motion &motion) override {
    std::map<edge, tree> inserted;
    for (const EdgeId arc : motion.inserts)
      if (tree &copy = inserted[gcc_edge(arc)]; !copy)
        copy = copy_chain(gcc_edge(arc));

    SsaUpdater web(TREE_TYPE(result_));
    const auto along = [&](edge e) {
      const auto found = inserted.find(e);
      return found != inserted.end() ? found->second : web.at_entry(e->src);
    };
    // An insertion may have gone to the start of its edge's destination.
    const auto on_entry = [&](basic_block bb) {
      return single_pred_p(bb) ? along(single_pred_edge(bb)) : web.at_entry(bb);
    };
    gimple *user;
    imm_use_iterator iter;
    FOR_EACH_IMM_USE_STMT (user, iter, result_) {
      if (is_gimple_debug(user))
        continue;
      auto *phi = dyn_cast<gphi *>(user);
      use_operand_p use;
      FOR_EACH_IMM_USE_ON_STMT (use, iter)
        SET_USE(use, phi ? along(gimple_phi_arg_edge(phi, PHI_ARG_INDEX_FROM_USE(use)))
                         : on_entry(gimple_bb(user)));
      update_stmt(user);
    }
    web.connect([&](std::uint32_t, edge e) { return along(e); });
    web.prune();
    for (gimple *stmt : chain_)
      remove_statement(stmt);
  }

private:
  BlockId add_node(basic_block bb, bool is_block) {
    nodes_.push_back({bb});
    is_block_.push_back(is_block);
    return static_cast<BlockId>(nodes_.size() - 1);
  }

  BlockId node_for(basic_block bb) {
    const auto known = by_block_.find(bb);
    return known != by_block_.end() ? known->second
                                    : by_block_[bb] = add_node(bb, true);
  }

  void add_arc(BlockId from, edge e) {
    arcs_.push_back({from, node_for(e->src), sweep_.graph().id_of(e)});
  }

  // A PHI reads on one edge alone, so it has a node of its own.
  void add_user(use_operand_p use) {
    auto *phi = dyn_cast<gphi *>(USE_STMT(use));
    const BlockId n =
        phi ? add_node(gimple_bb(phi), false) : node_for(reading_block(use));
    nodes_[n].kill = true;
    if (phi)
      add_arc(n, gimple_phi_arg_edge(phi, PHI_ARG_INDEX_FROM_USE(use)));
  }

  bool spoils_a_load(basic_block bb) {
    bool spoiled = false;
    for (gimple *load : chain_)
      if (gimple_vuse(load))
        for_each_statement(bb, [&](gimple *stmt) {
          spoiled = spoiled || !sweep_.spend() || spoils(stmt, load);
        });
    return spoiled;
  }

  // A load can go on no edge that follows a store, even where it has run before.
  void bar_stale_edges() {
    std::vector<std::vector<EdgeId>> leaving(nodes_.size());
    for (EdgeId a = 0; a < arcs_.size(); ++a)
      leaving[arcs_[a].to].push_back(a);
    IdSet stale(nodes_.size());
    for (BlockId n = 1; n < nodes_.size(); ++n)
      if (!leaving[n].empty() && spoils_a_load(nodes_[n].bb))
        stale.insert(n);
    for (std::size_t i = 0; i < stale.size(); ++i)
      for (const EdgeId a : leaving[stale[i]]) {
        arcs_[a].barred = true;
        stale.insert(arcs_[a].from);
      }
  }

  std::vector<tree> chain_operands() const {
    std::vector<tree> operands;
    for (gimple *stmt : chain_) {
      tree name;
      ssa_op_iter iter;
      FOR_EACH_SSA_TREE_OPERAND (name, stmt, iter, SSA_OP_USE)
        if (!std::count(chain_.begin(), chain_.end(), SSA_NAME_DEF_STMT(name)) &&
            !std::count(operands.begin(), operands.end(), name))
          operands.push_back(name);
    }
    return operands;
  }

  // The operands live on in place of the result.
  Weight hold_price(basic_block bb, const std::vector<tree> &operands) {
    NamePressure &pressure = sweep_.pressure();
    Weight price = -pressure.price(bb, TREE_TYPE(result_));
    for (tree name : operands)
      if (!pressure.is_live_into(bb, name))
        price += pressure.price(bb, TREE_TYPE(name));
    return std::max<Weight>(price, 0);
  }

  tree copy_chain(edge e) {
    std::map<tree, tree> copies;
    gimple_seq code = nullptr;
    for (auto at = chain_.rbegin(); at != chain_.rend(); ++at) {
      gimple *copy = gimple_copy(*at);
      tree result = gimple_assign_lhs(*at);
      gimple_assign_set_lhs(copy, copies[result] = duplicate_ssa_name(result, copy));
      if (gimple_vuse(copy)) {
        gimple_assign_set_rhs1(copy, portable_copy(gimple_assign_rhs1(copy)));
        gimple_set_vuse(copy, gimple_vop(cfun));
        mark_virtual_operands_for_renaming(cfun);
      }
      update_stmt(copy);
      use_operand_p use;
      ssa_op_iter iter;
      FOR_EACH_SSA_USE_OPERAND (use, copy, iter, SSA_OP_USE)
        if (const auto found = copies.find(USE_FROM_PTR(use)); found != copies.end())
          SET_USE(use, found->second);
      gimple_seq_add_stmt(&code, copy);
    }
    insert_on_edge(e, code);
    return copies.at(result_);
  }

  basic_block home_;
  tree result_;
  std::vector<gimple *> chain_;
  std::vector<bool> is_block_;
  std::unordered_map<basic_block, BlockId> by_block_;
};

} // namespace

void sink_values(Sweep &sweep) {
  std::set<gimple *> done;
  for (gimple *stmt : sweep.hot_statements()) {
    if (done.count(stmt) || !is_gimple_assign(stmt) ||
        TREE_CODE(gimple_assign_lhs(stmt)) != SSA_NAME)
      continue;
    SinkRegion region(sweep, stmt);
    if (!region.search())
      continue;
    region.price();
    if (sweep.place(region))
      done.insert(region.chain().begin(), region.chain().end());
  }
}

} // namespace preplus
