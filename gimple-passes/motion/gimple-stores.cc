// The region is where a store may be pending, with its edges turned round.  The last
// store of a block is the computation that may go, and its first makes a pending one
// dead.  Whatever may see or change the location is a kill.
//
// A write-back runs on paths where no store was pending, too.  That is harmless if each
// of them has stored the same value, and has not synchronised since.

#include "gimple-passes/motion/gimple-stores.h"

#include "gimple-passes/common/access.h"
#include "gcc-support/cost/gimple-costs.h"
#include "gimple-passes/motion/ssa-updater.h"
#include "gimple-passes/common/statements.h"

namespace preplus {

namespace {

bool is_plain_store(gimple *stmt) {
  return gimple_assign_single_p(stmt) && gimple_vdef(stmt) && !interrupts(stmt) &&
         is_gimple_reg_type(TREE_TYPE(gimple_assign_lhs(stmt))) &&
         is_free_operand(gimple_assign_rhs1(stmt));
}

// What the statements of the function do to the bytes of one store.
class Location {
public:
  struct Summary {
    // It stores before anything else can see the location.
    bool overwrites = false;
    bool blocks = false;
    // The stores after the last statement that blocks.
    std::vector<gimple *> trailing;
    // It may write other than by a store, or synchronise, or change the address.
    bool disturbs = false;
    // The last store, if nothing disturbs it.
    gimple *last = nullptr;
  };

  // The statement IGNORED is taken to be gone.
  Location(Sweep &sweep, Access access, gimple *ignored)
      : sweep_(sweep), access_(std::move(access)),
        reference_(portable_copy(access_.reference)), ignored_(ignored) {}

  tree reference() const { return portable_copy(reference_); }

  bool reaches_end_of_block(gimple *store) {
    for (auto at = gsi_for_stmt(store); !gsi_end_p(at); gsi_next_nondebug(&at))
      if (gimple *stmt = gsi_stmt(at);
          !is_store(stmt) && (disturbs(stmt) || sees(stmt)))
        return false;
    return true;
  }

  const Summary &summary(basic_block bb) {
    const auto [entry, is_new] = summaries_.try_emplace(bb);
    if (is_new)
      entry->second = summarise(bb);
    return entry->second;
  }

  // Whether every path to the end of BB has an undisturbed store.
  bool is_stored_after(basic_block bb) {
    std::set<basic_block> seen = {bb};
    for (std::vector<basic_block> work = {bb}; !work.empty();) {
      basic_block block = work.back();
      work.pop_back();
      if (summary(block).last)
        continue;
      if (summary(block).disturbs || !sweep_.spend())
        return false;
      for (edge e : block->preds)
        if (seen.insert(e->src).second)
          work.push_back(e->src);
    }
    return true;
  }

  // Whether a load and a store may go anywhere.  Floating point is left out, since a
  // round trip through a register may change its bits.
  bool allows_races() const {
    tree object = access_.object;
    return flag_store_data_races && object && is_global_var(object) &&
           !TREE_READONLY(object) && access_.variables.empty() && access_.is_aligned &&
           !FLOAT_TYPE_P(TREE_TYPE(reference_)) &&
           lies_inside(object, access_.offset, access_.size);
  }

private:
  bool is_store(gimple *stmt) const {
    return is_plain_store(stmt) && same_shape(gimple_assign_lhs(stmt), reference_) &&
           operand_equal_p(gimple_assign_lhs(stmt), reference_, 0);
  }

  bool defines_address(const std::function<bool(gimple *)> &is_here) const {
    return std::any_of(access_.variables.begin(), access_.variables.end(),
                       [&](const Access::Variable &variable) {
                         return is_here(SSA_NAME_DEF_STMT(variable.name));
                       });
  }

  // Types do not order two stores: the later one may reuse the bytes for another type.
  bool disturbs(gimple *stmt) {
    return !sweep_.spend() || interrupts(stmt) ||
           defines_address([&](gimple *definition) { return definition == stmt; }) ||
           (gimple_vdef(stmt) && stmt_may_clobber_ref_p(stmt, reference_, false));
  }

  bool sees(gimple *stmt) const {
    if (gimple_code(stmt) == GIMPLE_RETURN)
      return true;
    if (stmt == ignored_ || !gimple_vuse(stmt))
      return false;
    return is_movable(stmt) ? refs_may_alias_p(trusted_reference(stmt), reference_)
                            : ref_maybe_used_by_stmt_p(stmt, reference_);
  }

  Summary summarise(basic_block bb) {
    Summary result;
    result.blocks = result.disturbs =
        bb->index < NUM_FIXED_BLOCKS || defines_address([&](gimple *definition) {
          return gimple_code(definition) == GIMPLE_PHI && gimple_bb(definition) == bb;
        });
    for_each_statement(bb, [&](gimple *stmt) {
      if (is_store(stmt)) {
        result.overwrites |= !result.blocks;
        result.trailing.push_back(stmt);
        result.last = stmt;
        return;
      }
      const bool disturbed = disturbs(stmt);
      if (disturbed) {
        result.disturbs = true;
        result.last = nullptr;
      }
      if (disturbed || sees(stmt)) {
        result.blocks = true;
        result.trailing.clear();
      }
    });
    return result;
  }

  Sweep &sweep_;
  Access access_;
  tree reference_;
  gimple *ignored_;
  std::unordered_map<basic_block, Summary> summaries_;
};

class StoreRegion final : public Region {
public:
  StoreRegion(Sweep &sweep, gimple *root, Access access, gimple *ignored = nullptr)
      : Region(sweep, root), location_(sweep, std::move(access), ignored),
        type_(TYPE_MAIN_VARIANT(TREE_TYPE(gimple_assign_lhs(root)))) {}

  // Returns whether some path overwrites the root unseen.
  bool search() {
    if (!location_.reaches_end_of_block(root_))
      return false;
    node_for(gimple_bb(root_));
    for (BlockId n = 0; n < nodes_.size(); ++n)
      if (nodes_[n].antloc || !nodes_[n].kill)
        for (edge e : nodes_[n].bb->succs)
          arcs_.push_back({node_for(e->dest), n, sweep_.graph().id_of(e)});
    return sweep_.spend(nodes_.size()) &&
           std::any_of(arcs_.begin(), arcs_.end(),
                       [&](const Arc &arc) { return nodes_[arc.from].avloc; });
  }

  void price() {
    tree value = gimple_assign_rhs1(root_);
    const bool has_register = TREE_CODE(value) == SSA_NAME && !has_single_use(value);
    std::vector<bool> is_safe(nodes_.size());
    for (BlockId n = 0; n < nodes_.size(); ++n) {
      Node &node = nodes_[n];
      if (node.kill && !node.antloc)
        continue;
      is_safe[n] = location_.allows_races() || location_.is_stored_after(node.bb);
      node.hold = has_register ? 0 : sweep_.pressure().price(node.bb, type_);
      if (node.antloc)
        node.keep = time_cost(sweep_.graph().count(node.bb), memory_cost());
    }
    for (Arc &arc : arcs_) {
      arc.barred =
          !is_safe[arc.to] || !takes_insertion(sweep_.graph().gcc_edge(arc.edge));
      arc.insert = insertion_cost(arc.edge, memory_cost(), 1);
    }
    pose();
    problem_.hazards.guarded.set(0);
    for (BlockId n = 0; n < nodes_.size(); ++n)
      (is_safe[n] ? problem_.hazards.witness_first : problem_.hazards.interrupts)
          .set(n, 0);
  }

  std::vector<gimple *> stores() {
    std::vector<gimple *> all;
    for (const Node &node : nodes_) {
      const std::vector<gimple *> &trailing = location_.summary(node.bb).trailing;
      all.insert(all.end(), trailing.begin(), trailing.end());
    }
    return all;
  }

  const char *verb() const override { return "sank"; }
  std::string describe(ExprId) const override {
    return "the store to " + spell(gimple_assign_lhs(root_));
  }

  const char *obstacle(const Motion &motion) override {
    if (motion.inserts.empty() && motion.saves.empty())
      return "its loop has no end at which to write back";
    std::set<basic_block> pending;
    const std::vector<BlockId> live = live_range(motion);
    for (const BlockId n : live)
      pending.insert(nodes_[n].bb);
    Weight price = 0;
    loads_.clear();
    for (const BlockId n : live)
      if (!location_.summary(nodes_[n].bb).last && location_.allows_races())
        for (edge e : nodes_[n].bb->preds)
          if (!pending.count(e->src)) {
            if (!takes_insertion(e))
              return "the edge that must load it cannot take code";
            loads_.insert(e);
            price += insertion_cost(sweep_.graph().id_of(e), memory_cost(), 1);
          }
    return price < gain(motion) ? nullptr
                                : "loading it would cost more than that saves";
  }

  void apply(const Motion &motion) override {
    const auto reference = [&] {
      return loads_.empty() ? location_.reference() : untyped(location_.reference());
    };
    SsaUpdater web(type_);
    const auto at_exit = [&](basic_block bb) {
      gimple *store = location_.summary(bb).last;
      return store ? stored_name(store) : web.at_entry(bb);
    };
    for (const EdgeId arc : motion.inserts)
      emit(gcc_edge(arc), reference(), at_exit(gcc_edge(arc)->src));
    web.connect([&](std::uint32_t, edge e) {
      if (!loads_.count(e))
        return at_exit(e->src);
      return emit(e, make_ssa_name(type_), reference());
    });
    web.prune();
    for (const BlockId n : motion.deletes)
      for (gimple *store : location_.summary(nodes_[n].bb).trailing)
        remove_statement(store);
    mark_virtual_operands_for_renaming(cfun);
  }

private:
  BlockId node_for(basic_block bb) {
    const auto [entry, is_new] = by_block_.try_emplace(bb, nodes_.size());
    if (is_new) {
      const Location::Summary &summary = location_.summary(bb);
      nodes_.push_back(
          {bb, !summary.trailing.empty(), summary.overwrites, summary.blocks});
    }
    return entry->second;
  }

  // Gives a constant a name first.
  tree stored_name(gimple *store) const {
    if (TREE_CODE(gimple_assign_rhs1(store)) != SSA_NAME) {
      tree name = make_ssa_name(type_);
      gimple_stmt_iterator at = gsi_for_stmt(store);
      gsi_insert_before(&at, gimple_build_assign(name, gimple_assign_rhs1(store)),
                        GSI_SAME_STMT);
      gimple_assign_set_rhs1(store, name);
      update_stmt(store);
    }
    return gimple_assign_rhs1(store);
  }

  static tree emit(edge e, tree destination, tree source) {
    gimple_seq code = nullptr;
    gimple_seq_add_stmt(&code, gimple_build_assign(destination, source));
    insert_on_edge(e, code);
    return destination;
  }

  Location location_;
  tree type_;
  std::unordered_map<basic_block, BlockId> by_block_;
  // The edges on which the register must be filled from memory.
  std::set<edge> loads_;
};

} // namespace

void sink_stores(Sweep &sweep) {
  std::set<gimple *> done;
  for (gimple *stmt : sweep.hot_statements()) {
    if (done.count(stmt) || !is_plain_store(stmt))
      continue;
    std::optional<Access> access = parse_access(gimple_assign_lhs(stmt));
    if (!access)
      continue;
    StoreRegion region(sweep, stmt, std::move(*access));
    if (!region.search())
      continue;
    for (gimple *store : region.stores())
      done.insert(store);
    region.price();
    sweep.place(region);
  }
}

bool starts_promotable_update(Sweep &sweep, gimple *load) {
  constexpr int max_distance = 8;
  tree reference = gimple_assign_rhs1(load);
  gimple_stmt_iterator at = gsi_for_stmt(load);
  for (int i = 0; i < max_distance && !gsi_end_p(at); ++i, gsi_next_nondebug(&at))
    if (gimple *store = gsi_stmt(at);
        is_plain_store(store) &&
        operand_equal_p(gimple_assign_lhs(store), reference, 0)) {
      std::optional<Access> access = parse_access(gimple_assign_lhs(store));
      return access && StoreRegion(sweep, store, std::move(*access), load).search();
    }
  return false;
}

} // namespace preplus
