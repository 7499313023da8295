#include "gimple-passes/gospel/program.h"

namespace preplus::gospel {

namespace {

// Whether A and B are in one loop, so that each reaches the other.
bool share_loop(basic_block a, basic_block b) {
  return loop_outer(find_common_loop(a->loop_father, b->loop_father)) != nullptr;
}

} // namespace

bool each_statement(basic_block bb, const Visitor &visit) {
  for (gphi_iterator at = gsi_start_phis(bb); !gsi_end_p(at); gsi_next(&at))
    if (is_visible(at.phi()) && !visit(at.phi()))
      return false;
  for (auto at = gsi_start_bb(bb); !gsi_end_p(at); gsi_next(&at))
    if (is_visible(gsi_stmt(at)) && !visit(gsi_stmt(at)))
      return false;
  return true;
}

std::vector<basic_block> blocks_in_order() {
  std::vector<int> order(n_basic_blocks_for_fn(cfun));
  order.resize(pre_and_rev_post_order_compute_fn(cfun, nullptr, order.data(), false));
  std::vector<basic_block> blocks;
  blocks.reserve(order.size());
  for (const int index : order)
    blocks.push_back(BASIC_BLOCK_FOR_FN(cfun, index));
  return blocks;
}

std::vector<basic_block> blocks_of(class loop *loop) {
  basic_block *body = get_loop_body_in_dom_order(loop);
  std::vector<basic_block> blocks(body, body + loop->num_nodes);
  free(body);
  return blocks;
}

gimple *neighbour(gimple *stmt, bool after) {
  gimple_stmt_iterator at = gsi_for_stmt(stmt);
  do
    after ? gsi_next(&at) : gsi_prev(&at);
  while (!gsi_end_p(at) && !is_visible(gsi_stmt(at)));
  return gsi_stmt(at);
}

Program::Program(bool wants_points_to) : wants_points_to_(wants_points_to) {
  analyse();
}

Program::~Program() { release(); }

void Program::analyse() {
  loop_optimizer_init(LOOPS_NORMAL | LOOPS_HAVE_RECORDED_EXITS);
  for (class loop *loop : loops_list(cfun, 0))
    if (gimple *last = last_nondebug_stmt(loop_preheader_edge(loop)->src);
        last && stmt_ends_bb_p(last))
      split_edge(loop_preheader_edge(loop));
  calculate_dominance_info(CDI_DOMINATORS);
  if (wants_points_to_ && flag_tree_pta && current_loops->tree_root->inner)
    compute_may_aliases();
  blocks_ = blocks_in_order();
  is_numbered_.assign(last_basic_block_for_fn(cfun), false);
  ++version_;
}

void Program::release() {
  if (scev_initialized_p())
    scev_finalize();
  loop_optimizer_finalize();
  free_dominance_info(CDI_POST_DOMINATORS);
  loop_blocks_.clear();
  is_numbered_.clear();
  rhs_.clear();
  by_rhs_.clear();
  keys_.clear();
  next_key_ = 0;
}

void Program::need_evolutions() {
  if (!scev_initialized_p()) {
    scev_initialize();
  } else if (evolutions_version_ != version_) {
    free_numbers_of_iterations_estimates(cfun);
    scev_reset();
  }
  evolutions_version_ = version_;
}

bool Program::each(const Visitor &visit) {
  return std::all_of(blocks_.begin(), blocks_.end(),
                     [&](basic_block bb) { return each_statement(bb, visit); });
}

bool Program::each_in(class loop *loop, const Visitor &visit) {
  std::vector<basic_block> &blocks = loop_blocks_[loop];
  if (blocks.empty())
    blocks = blocks_of(loop);
  return std::all_of(blocks.begin(), blocks.end(),
                     [&](basic_block bb) { return each_statement(bb, visit); });
}

tree Program::rhs(gimple *stmt) {
  const auto [known, is_new] = rhs_.try_emplace(stmt);
  if (is_new)
    known->second = rhs_of(stmt);
  return known->second;
}

void Program::index(gimple *stmt) {
  if (tree value = rhs(stmt)) {
    const Key key = {iterative_hash_expr(value, 0), ++next_key_};
    by_rhs_[key] = stmt;
    keys_[stmt] = key;
  }
}

bool Program::each_with_rhs_of(gimple *stmt, const Visitor &visit) {
  if (next_key_ == 0)
    each([&](gimple *other) { return index(other), true; });
  const auto found = keys_.find(stmt);
  if (found == keys_.end())
    return true;
  // Each step seeks its place afresh, and what the visitor adds is not visited.
  const Key own = found->second, last = {own.first, next_key_};
  for (Key key = {own.first, own.second + 1};;) {
    auto at = by_rhs_.lower_bound(key);
    if (at == by_rhs_.begin() || (key = (--at)->first).first != own.first)
      break;
    if (!visit(at->second))
      return false;
  }
  for (Key key = own;;) {
    const auto at = by_rhs_.upper_bound(key);
    if (at == by_rhs_.end() || (key = at->first) > last)
      return true;
    if (!visit(at->second))
      return false;
  }
}

bool Program::each_writer_before(gimple *reader, const Visitor &within,
                                 const Visitor &visit) {
  std::deque<tree> states = {gimple_vuse(reader)};
  std::unordered_set<tree> seen;
  for (; !states.empty(); states.pop_front()) {
    tree state = states.front();
    if (!state || SSA_NAME_IS_DEFAULT_DEF(state) || !seen.insert(state).second)
      continue;
    gimple *writer = SSA_NAME_DEF_STMT(state);
    if (!budget.spend())
      return false;
    if (!within(writer))
      continue;
    if (is_phi(writer))
      for (unsigned i = 0; i < gimple_phi_num_args(writer); ++i)
        states.push_back(gimple_phi_arg_def(writer, i));
    else if (visit(writer))
      states.push_back(gimple_vuse(writer));
    else
      return false;
  }
  return true;
}

// Within one block.  Its PHIs run together, before the rest.
bool Program::precedes(gimple *a, gimple *b) {
  if (is_phi(a) || is_phi(b))
    return !is_phi(b);
  if (basic_block bb = gimple_bb(a); !is_numbered_[bb->index]) {
    unsigned uid = 0;
    for (auto at = gsi_start_bb(bb); !gsi_end_p(at); gsi_next(&at))
      gimple_set_uid(gsi_stmt(at), ++uid);
    is_numbered_[bb->index] = true;
  }
  return gimple_uid(a) < gimple_uid(b);
}

bool Program::dominates(gimple *a, gimple *b) {
  return gimple_bb(a) == gimple_bb(b)
             ? precedes(a, b)
             : dominated_by_p(CDI_DOMINATORS, gimple_bb(b), gimple_bb(a));
}

bool Program::reaches(gimple *a, gimple *b) {
  if (dominates(a, b) || share_loop(gimple_bb(a), gimple_bb(b)))
    return true;
  std::deque<basic_block> work = {gimple_bb(a)};
  std::unordered_set<basic_block> seen;
  for (; !work.empty() && budget.spend(); work.pop_front())
    for (edge e : work.front()->succs) {
      if (e->dest == gimple_bb(b))
        return true;
      if (seen.insert(e->dest).second)
        work.push_back(e->dest);
    }
  return false;
}

void Program::find_blocks_between(gimple *from, gimple *to) {
  if (path_ == std::tuple(from, to, version_) || budget.is_spent())
    return;
  path_ = {};
  path_blocks_ = std::unordered_set<basic_block>();
  std::vector<basic_block> work = {gimple_bb(to)};
  while (!work.empty()) {
    basic_block bb = work.back();
    work.pop_back();
    if (!budget.spend())
      return;
    for (edge e : bb->preds)
      if (path_blocks_.insert(e->src).second && e->src != gimple_bb(from))
        work.push_back(e->src);
  }
  path_ = {from, to, version_};
}

bool Program::is_on_path(gimple *stmt, gimple *from, gimple *to) {
  const bool is_dominated = dominates(from, to);
  if (stmt == from || (is_dominated && !dominates(from, stmt)))
    return false;
  if (is_dominated && dominates(stmt, to))
    return true;
  if (is_dominated && gimple_bb(from) == gimple_bb(to))
    return false;
  find_blocks_between(from, to);
  basic_block bb = gimple_bb(stmt);
  const bool meets_from = bb == gimple_bb(from) && !precedes(from, stmt);
  const bool reaches_to = (bb == gimple_bb(to) && precedes(stmt, to)) ||
                          (path_blocks_.count(bb) != 0 && !meets_from);
  return reaches_to && (is_dominated || reaches(from, stmt));
}

bool Program::controls(gimple *branch, gimple *stmt) {
  basic_block fork = gimple_bb(branch), bb = gimple_bb(stmt);
  if (!stmt_ends_bb_p(branch))
    return false;
  calculate_dominance_info(CDI_POST_DOMINATORS);
  if (bb != fork && dominated_by_p(CDI_POST_DOMINATORS, fork, bb))
    return false;
  for (edge e : fork->succs)
    if (dominated_by_p(CDI_POST_DOMINATORS, e->dest, bb))
      return true;
  return false;
}

void Program::placed(gimple *stmt) {
  changed(stmt);
  if (is_numbered_.empty())
    return;
  // Code is often gathered at the end of a block, which need not be numbered again.
  if (neighbour(stmt, true))
    is_numbered_[gimple_bb(stmt)->index] = false;
  gimple *previous = neighbour(stmt, false);
  gimple_set_uid(stmt, previous ? gimple_uid(previous) + 1 : 1);
}

void Program::changed(gimple *stmt) {
  ++version_;
  rhs_.erase(stmt);
  if (const auto found = keys_.find(stmt); found != keys_.end()) {
    by_rhs_.erase(found->second);
    keys_.erase(found);
  }
  if (next_key_ != 0 && gimple_bb(stmt))
    index(stmt);
}

void Program::update() {
  if (!need_ssa_update_p(cfun))
    return;
  update_ssa(TODO_update_ssa_only_virtuals);
  is_numbered_.assign(is_numbered_.size(), false);
}

} // namespace preplus::gospel
