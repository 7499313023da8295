#include "gimple-passes/motion/ssa-updater.h"

#include "gimple-passes/common/statements.h"

namespace preplus {

namespace {

// The one argument of PHI other than its own result, or null.
tree sole_argument(gphi *phi) {
  tree sole = NULL_TREE;
  for (unsigned i = 0; i < gimple_phi_num_args(phi); ++i) {
    tree argument = gimple_phi_arg_def(phi, i);
    if (argument == gimple_phi_result(phi))
      continue;
    if (sole && sole != argument)
      return NULL_TREE;
    sole = argument;
  }
  return sole;
}

using Pairs = std::vector<std::pair<tree, tree>>;

// Whether NAME always equals OTHER, given that the PAIRS do.  A PHI of OURS is taken to
// equal its partner while their arguments are compared, so that cycles can match.
bool match(tree name, tree other, const std::set<tree> &ours, Pairs &pairs) {
  constexpr std::size_t max_pairs = 32;
  if (!ours.count(name))
    return name == other;
  for (const auto &[known, partner] : pairs)
    if (known == name)
      return partner == other;
  if (TREE_CODE(other) != SSA_NAME || ours.count(other) || virtual_operand_p(other) ||
      !is_free_operand(other) || pairs.size() == max_pairs)
    return false;
  gimple *phi = SSA_NAME_DEF_STMT(name);
  gimple *partner = SSA_NAME_DEF_STMT(other);
  if (gimple_code(partner) != GIMPLE_PHI || gimple_bb(partner) != gimple_bb(phi))
    return false;
  pairs.emplace_back(name, other);
  for (unsigned i = 0; i < gimple_phi_num_args(phi); ++i)
    if (!match(gimple_phi_arg_def(phi, i), gimple_phi_arg_def(partner, i), ours, pairs))
      return false;
  return true;
}

} // namespace

tree SsaUpdater::at_entry(std::uint32_t node, basic_block bb) {
  tree &result = results_[node];
  if (!result) {
    result = make_temp_ssa_name(type_, nullptr, "preplus");
    phis_.emplace_back(node, create_phi_node(result, bb));
  }
  return result;
}

void SsaUpdater::connect(const Supply &supply) {
  // NOLINTNEXTLINE(modernize-loop-convert): SUPPLY adds to the list.
  for (std::size_t i = 0; i < phis_.size(); ++i) {
    const auto [node, phi] = phis_[i];
    for (edge e : gimple_bb(phi)->preds)
      add_phi_arg(phi, supply(node, e), e, UNKNOWN_LOCATION);
  }
}

void SsaUpdater::prune() {
  remove_trivial();
  reuse_equal();
}

void SsaUpdater::reuse_equal() {
  std::set<tree> ours;
  for (const auto &[node, result] : results_)
    if (!SSA_NAME_IN_FREE_LIST(result))
      ours.insert(result);
  for (const auto &[node, phi] : phis_) {
    tree result = results_.at(node);
    if (!ours.count(result))
      continue;
    for (auto at = gsi_start_phis(gimple_bb(phi)); !gsi_end_p(at); gsi_next(&at)) {
      tree other = gimple_phi_result(at.phi());
      Pairs pairs;
      if (ours.count(other) || !match(result, other, ours, pairs))
        continue;
      for (const auto &[name, equal] : pairs) {
        ours.erase(name);
        replace_name(name, equal);
        remove_statement(SSA_NAME_DEF_STMT(name));
      }
      break;
    }
  }
}

void SsaUpdater::remove_trivial() {
  std::set<gimple *> remaining;
  std::vector<gimple *> work;
  for (const auto &[node, phi] : phis_) {
    remaining.insert(phi);
    work.push_back(phi);
  }
  while (!work.empty()) {
    gimple *phi = work.back();
    work.pop_back();
    tree sole = remaining.count(phi) ? sole_argument(as_a<gphi *>(phi)) : NULL_TREE;
    if (!sole)
      continue;
    const std::vector<gimple *> users = uses_of(gimple_phi_result(phi));
    work.insert(work.end(), users.begin(), users.end());
    replace_name(gimple_phi_result(phi), sole);
    remaining.erase(phi);
    remove_statement(phi);
  }
}

} // namespace preplus
