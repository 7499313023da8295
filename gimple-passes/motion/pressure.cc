#include "gimple-passes/motion/pressure.h"

#include "gcc-support/cost/cost-model.h"
#include "gimple-passes/common/statements.h"

namespace preplus {

namespace {

Bank bank_for(tree type) { return bank_of(TYPE_MODE(type)); }

bool is_real_call(gimple *stmt) {
  auto *call = dyn_cast<gcall *>(stmt);
  return call && !gimple_call_internal_p(call) && !gimple_inexpensive_call_p(call);
}

bool add(std::vector<unsigned> &versions, unsigned version) {
  if (!versions.empty() && versions.back() == version)
    return false;
  versions.push_back(version);
  return true;
}

// The density of the name that loses its place if there are only REGISTERS.
float evicted(const std::vector<float> &densities, int registers) {
  if (registers < 0)
    return 1;
  return std::size_t(registers) < densities.size() ? std::min(densities[registers], 1.F)
                                                   : 0;
}

} // namespace

NamePressure::NamePressure(const FunctionGraph &graph)
    : graph_(graph), live_in_(graph.flow().num_blocks()), live_out_(live_in_),
      density_(num_ssa_names), bank_(num_ssa_names), sizes_{bank_size(Bank::general),
                                                            bank_size(Bank::floating)} {
  unsigned version;
  tree name;
  FOR_EACH_SSA_NAME (version, name, cfun)
    if (!virtual_operand_p(name) && !has_zero_uses(name))
      trace(name);
}

void NamePressure::trace(tree name) {
  const unsigned version = SSA_NAME_VERSION(name);
  basic_block home = block_defining(name);
  Weight accesses = graph_.count(home);
  Weight life = graph_.count(home);
  std::vector<basic_block> work;
  const auto enters = [&](basic_block bb) {
    if (bb != home && add(live_in_[bb->index], version)) {
      life += graph_.count(bb);
      work.push_back(bb);
    }
  };
  const auto leaves = [&](basic_block bb) {
    add(live_out_[bb->index], version);
    enters(bb);
  };

  use_operand_p use;
  imm_use_iterator iter;
  FOR_EACH_IMM_USE_FAST (use, iter, name) {
    gimple *user = USE_STMT(use);
    if (auto *phi = dyn_cast<gphi *>(user)) {
      leaves(gimple_phi_arg_edge(phi, PHI_ARG_INDEX_FROM_USE(use))->src);
    } else if (!is_gimple_debug(user)) {
      accesses += graph_.count(gimple_bb(user));
      enters(gimple_bb(user));
    }
  }
  while (!work.empty()) {
    basic_block bb = work.back();
    work.pop_back();
    for (edge e : bb->preds)
      leaves(e->src);
  }
  density_[version] = float(accesses) / float(life + 1);
  bank_[version] = bank_for(TREE_TYPE(name));
}

bool NamePressure::is_live_into(basic_block bb, tree name) const {
  const std::vector<unsigned> &live = live_in_[bb->index];
  return std::binary_search(live.begin(), live.end(), SSA_NAME_VERSION(name));
}

NamePressure::Contest NamePressure::measure(basic_block bb, Bank bank) const {
  std::set<unsigned> live;
  const auto add_live = [&](unsigned version) {
    if (version < bank_.size() && bank_[version] == bank)
      live.insert(version);
  };
  const auto densities = [&] {
    std::vector<float> result;
    result.reserve(live.size());
    for (const unsigned version : live)
      result.push_back(density_[version]);
    std::sort(result.rbegin(), result.rend());
    return result;
  };

  Contest result;
  for (const unsigned version : live_out_[bb->index])
    add_live(version);
  std::size_t peak = live.size();
  for (auto at = gsi_last_nondebug_bb(bb); !gsi_end_p(at); gsi_prev_nondebug(&at)) {
    tree name;
    ssa_op_iter iter;
    FOR_EACH_SSA_TREE_OPERAND (name, gsi_stmt(at), iter, SSA_OP_DEF)
      live.erase(SSA_NAME_VERSION(name));
    if (is_real_call(gsi_stmt(at)) && live.size() >= result.crossing_calls.size()) {
      result.has_call = true;
      result.crossing_calls = densities();
    }
    FOR_EACH_SSA_TREE_OPERAND (name, gsi_stmt(at), iter, SSA_OP_USE)
      add_live(SSA_NAME_VERSION(name));
    peak = std::max(peak, live.size());
  }
  result.entering = densities();
  result.surplus = static_cast<int>(peak - live.size());
  return result;
}

NamePressure::Contest &NamePressure::contest(basic_block bb, Bank bank) {
  const auto [entry, is_new] = contests_.try_emplace({bb->index, bank});
  if (is_new)
    entry->second = measure(bb, bank);
  return entry->second;
}

Weight NamePressure::price(basic_block bb, tree type) {
  const Contest &here = contest(bb, bank_for(type));
  const BankSize &size = sizes_[std::size_t(bank_for(type))];
  const Count count = graph_.count(bb);
  const auto reloads = [&](float density) {
    return time_cost(static_cast<Count>(density * float(count)));
  };

  const int taken = here.newcomers + 1;
  const Weight price =
      reloads(evicted(here.entering, size.registers - here.surplus - taken));
  if (!here.has_call)
    return deterrent(price);
  // Another register is saved once per call of the function, or a value at this call.
  const bool has_room = int(here.crossing_calls.size()) + taken <= size.call_saved;
  const Count entries = graph_.count(ENTRY_BLOCK_PTR_FOR_FN(cfun));
  return deterrent(
      price + (has_room ? time_cost(std::min(entries, count), 2 * plain_cost)
                        : time_cost(count, 2 * plain_cost) + size_cost(insn_bytes)));
}

void NamePressure::occupy(basic_block bb, tree type) {
  ++contest(bb, bank_for(type)).newcomers;
}

} // namespace preplus
