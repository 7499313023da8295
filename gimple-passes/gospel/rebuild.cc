#include "gimple-passes/gospel/rebuild.h"

#include "gcc-support/profile/function-graph.h"
#include "gimple-passes/common/statements.h"

namespace preplus::gospel {

namespace {

// The most blocks and statements that one application may copy.
constexpr std::size_t max_copied = 50000;
// Ratios of counts are passed to GCC as fractions of this.
constexpr int unit = 1024;
constexpr double max_trips = 1e9;

double header_runs(class loop *loop) {
  const double entries = count_or(loop_preheader_edge(loop)->count(), 0);
  return entries > 0
             ? std::clamp(count_or(loop->header->count, 0) / entries, 1.0, max_trips)
             : 1;
}

// Such a loop may come to carry the dependences of the one round it.
bool lies_between(const class loop *loop, const std::vector<class loop *> &loops) {
  const auto is_outside = [&](class loop *x) { return flow_loop_nested_p(x, loop); };
  const auto is_within = [&](class loop *x) { return flow_loop_nested_p(loop, x); };
  return std::any_of(loops.begin(), loops.end(), is_outside) &&
         std::any_of(loops.begin(), loops.end(), is_within);
}

tree_code test_for(const OpenLoop &loop) {
  const bool is_strict = loop.code == LT_EXPR || loop.code == GT_EXPR;
  const tree_code upwards = is_strict ? LT_EXPR : LE_EXPR;
  return loop.code == NE_EXPR              ? NE_EXPR
         : tree_int_cst_sgn(loop.step) > 0 ? upwards
                                           : swap_tree_comparison(upwards);
}

// Without constant bounds, the body is taken to run no more often than it did.
double expected_trips(const OpenLoop &loop, double entries) {
  Counter counter = {};
  counter.init = loop.init;
  counter.code = test_for(loop);
  counter.bound = loop.bound;
  counter.step = loop.step;
  if (tree trips = counter.trips())
    return tree_fits_shwi_p(trips) ? std::min<double>(tree_to_shwi(trips), max_trips)
                                   : max_trips;
  return entries > 0 ? std::min(loop.trips, loop.iterations / entries) : loop.trips;
}

} // namespace

void set_parallel(class loop *loop, bool is_parallel) {
  loop->can_be_parallel = is_parallel;
  loop->safelen = is_parallel ? INT_MAX : 0;
  loop->force_vectorize = is_parallel && !loop->inner;
  cfun->has_force_vectorize_loops |= loop->force_vectorize;
}

// Gives the header a block of its own on each edge, and empties it but for its control.
Variables::Header Rebuild::isolate(class loop *loop, const Counter &counter) {
  basic_block header = loop->header, latch = loop->latch;
  edge entry = EDGE_PRED(header, EDGE_PRED(header, 0)->src == latch);
  basic_block before = split_edge(entry);
  latch = split_edge(single_succ_edge(latch));
  basic_block body =
      split_edge(EDGE_SUCC(header, EDGE_SUCC(header, 0) == counter.exit));
  split_edge(counter.exit);
  for (gimple_stmt_iterator at = gsi_after_labels(header); !gsi_end_p(at);) {
    gimple *stmt = gsi_stmt(at);
    if (counter.is_control(stmt)) {
      gsi_next(&at);
      continue;
    }
    gsi_move_to_bb_end(&at, is_visible(stmt) ? before : body);
    if (is_visible(stmt)) {
      drop_inlined_restrict(stmt);
      if (gimple_vuse(stmt))
        gimple_set_vuse(stmt, gimple_vop(cfun));
      update_stmt(stmt);
    }
  }
  return {single_succ_edge(before), single_succ_edge(latch), counter.lcv};
}

void Rebuild::remove_control(OpenLoop &loop, const Counter &counter, edge latch) {
  for (gimple *stmt : counter.control)
    if (!is_phi(stmt))
      remove_statement(stmt);
  basic_block after = counter.exit->dest;
  loop.head = latch->dest;
  loop.end = split_edge(latch);
  remove_edge(counter.exit);
  redirect_edge_succ(single_succ_edge(loop.end), after);
  single_succ_edge(loop.head)->flags = EDGE_FALLTHRU;
  single_succ_edge(loop.head)->probability = profile_probability::always();
  for (tree *value : {&loop.lcv, &loop.entry, &loop.init, &loop.bound})
    *value = variables_.of(*value);
}

std::vector<OpenLoop *> Rebuild::open(const std::vector<class loop *> &chosen,
                                      Loops &loops) {
  std::vector<Counter> counters;
  std::vector<OpenLoop *> opened;
  for (class loop *loop : chosen) {
    if (!loops.counter(loop))
      refuse_("only a counted loop can be rebuilt; test L.counted in the precondition");
    const Counter &c = counters.emplace_back(*loops.counter(loop));
    opened.push_back(&loops_.emplace_back(
        OpenLoop{nullptr, nullptr, true, c.lcv, c.entry, c.init, c.code, c.bound,
                 c.step, loops.location(loop), gimple_location(c.increment),
                 loop->owned_clique, loop->finite_p != 0, false, header_runs(loop) - 1,
                 static_cast<double>(count_or(loop->latch->count, 0))}));
  }
  for (class loop *loop : loops_list(cfun, 0)) {
    header_runs_[loop->header] = header_runs(loop);
    if (lies_between(loop, chosen))
      set_parallel(loop, false);
  }
  program_.release();
  free_dominance_info(CDI_DOMINATORS);
  first_new_block_ = last_basic_block_for_fn(cfun);

  std::vector<Variables::Header> headers;
  for (std::size_t i = 0; i < chosen.size(); ++i)
    headers.push_back(isolate(chosen[i], counters[i]));
  std::vector<basic_block> blocks;
  for (basic_block bb : blocks_in_order())
    for (class loop *loop : chosen)
      if (flow_bb_inside_loop_p(loop, bb)) {
        if (region_.insert(bb).second)
          blocks.push_back(bb);
        // Iterations may be mixed from now on.
        for (auto at = gsi_start_nondebug_bb(bb); !gsi_end_p(at);
             gsi_next_nondebug(&at))
          drop_inlined_restrict(gsi_stmt(at), loop->owned_clique);
      }
  variables_.demote(blocks, headers);
  for (std::size_t i = 0; i < chosen.size(); ++i)
    remove_control(*opened[i], counters[i], headers[i].latch);
  return opened;
}

Segment Rebuild::segment_of(OpenLoop &loop, Op part) {
  if (!loop.head)
    refuse_("the loop has been deleted");
  if (part == Op::head || part == Op::end)
    return part == Op::head ? Segment{loop.head, loop.head}
                            : Segment{loop.end, loop.end};
  if (part != Op::body)
    return {loop.head, loop.end};
  basic_block first = split_edge(single_succ_edge(loop.head));
  return {first, split_edge(single_pred_edge(loop.end))};
}

Spot Rebuild::spot_at(const Place &place) {
  gimple_stmt_iterator at = gsi_last_bb(place.bb);
  if (place.before) {
    at = gsi_for_stmt(place.before);
    gsi_prev(&at);
  }
  return {split_edge(split_block(place.bb, gsi_stmt(at))), false};
}

std::vector<basic_block> Rebuild::enclosed(const Segment &segment) const {
  std::vector<basic_block> blocks = blocks_in(segment);
  if (blocks.empty())
    refuse_("a loop's head and end must enclose code with one way in and one way out");
  return blocks;
}

// The blocks of STRETCH, which must hold both brackets of a loop or neither.
std::vector<basic_block> Rebuild::self_contained(const Segment &segment) const {
  std::vector<basic_block> blocks = enclosed(segment);
  const std::unordered_set<basic_block> inside(blocks.begin(), blocks.end());
  for (const OpenLoop &loop : loops_)
    if (loop.repeats && inside.count(loop.head) != inside.count(loop.end))
      refuse_("the heads and ends of loops must nest");
  return blocks;
}

void Rebuild::move(const Segment &segment, const Spot &spot) {
  const std::vector<basic_block> blocks = enclosed(segment);
  if (std::count(blocks.begin(), blocks.end(), spot.marker) != 0)
    refuse_("code cannot be moved into itself");
  detach(segment);
  attach(segment, spot.as_edge());
}

OpenLoop *Rebuild::copy(OpenLoop &loop, Op part, tree lcv, const Spot &spot) {
  const Segment segment = segment_of(loop, part);
  OpenLoop made = loop;
  if (part == Op::head) {
    made.lcv = lcv;
    made.head = split_edge(spot.as_edge());
    made.end = split_edge(single_succ_edge(made.head));
    return &loops_.emplace_back(made);
  }
  const std::vector<basic_block> blocks = self_contained(segment);
  require_plain(blocks);
  for (basic_block bb : blocks)
    each_statement(bb, [&](gimple *) { return ++copied_ != 0; });
  if ((copied_ += blocks.size()) > max_copied)
    refuse_("one application may copy at most 50000 blocks and statements");

  auto copies = copy_blocks(blocks, variables_);
  for (basic_block bb : blocks)
    if (const auto runs = header_runs_.find(bb); runs != header_runs_.end())
      header_runs_[copies[bb]] = double{runs->second};
  for (std::size_t i = 0, count = loops_.size(); i < count; ++i)
    if (OpenLoop inner = loops_[i];
        inner.repeats && &loops_[i] != &loop && copies.count(inner.head) != 0) {
      inner.head = copies[inner.head];
      inner.end = copies[inner.end];
      loops_.push_back(inner);
    }
  made.head = copies[segment.first];
  made.end = copies[segment.last];
  made.repeats &= part != Op::body;
  attach({made.head, made.end}, spot.as_edge());
  return &loops_.emplace_back(made);
}

// Only what is out of SSA form can be copied or deleted.
void Rebuild::require_plain(const std::vector<basic_block> &blocks) const {
  const auto defines_no_name = [](gimple *stmt) {
    return !is_phi(stmt) && each_name_defined(stmt, [](tree) { return false; }) &&
           (!gimple_vdef(stmt) || DECL_P(gimple_vdef(stmt)));
  };
  for (basic_block bb : blocks)
    if (!can_rebuild(bb) || get_virtual_phi(bb) || !each_statement(bb, defines_no_name))
      refuse_("a loop that has gained statements from elsewhere cannot be copied or "
              "deleted by the same application");
}

void Rebuild::remove(OpenLoop &loop, Op part) {
  const Segment segment = segment_of(loop, part);
  if (part == Op::head) {
    loop.repeats = false;
    return;
  }
  const std::vector<basic_block> blocks = self_contained(segment);
  require_plain(blocks);
  for (OpenLoop &inner : loops_)
    for (basic_block bracket : {inner.head, inner.end})
      if (std::count(blocks.begin(), blocks.end(), bracket) != 0) {
        inner.head = inner.end = nullptr;
        inner.repeats = false;
      }
  detach(segment);
  for (basic_block bb : blocks)
    delete_basic_block(bb);
}

std::pair<basic_block, basic_block> Rebuild::add_test(tree condition,
                                                      const Spot &spot) {
  basic_block fork = split_edge(spot.as_edge());
  basic_block yes = split_edge(single_succ_edge(fork));
  basic_block join = split_edge(single_succ_edge(yes));
  basic_block no = new_block(yes);
  single_succ_edge(fork)->flags = EDGE_TRUE_VALUE;
  make_edge(fork, no, EDGE_FALSE_VALUE);
  make_single_succ_edge(no, join, EDGE_FALLTHRU);
  for (edge e : fork->succs)
    e->probability = profile_status_for_fn(cfun) == PROFILE_ABSENT
                         ? profile_probability::uninitialized()
                         : profile_probability::even();
  gimple *branch = gimple_build_cond(NE_EXPR, boolean_true_node, boolean_false_node,
                                     NULL_TREE, NULL_TREE);
  editor_.insert(branch, {fork, nullptr});
  editor_.set_rhs(branch, condition);
  return {yes, no};
}

void Rebuild::replace(OpenLoop &loop, tree variable, tree value) {
  const Segment body = segment_of(loop, Op::body);
  if (kind_of(variable) != OperandKind::variable)
    refuse_("operand(...) must name a variable");
  tree holder = variables_.temporary(TREE_TYPE(variable));
  for (basic_block bb : enclosed(body))
    for (auto at = gsi_start_bb(bb); !gsi_end_p(at); gsi_next(&at))
      substitute(gsi_stmt(at), variables_.of(variable), holder);
  // The heads of the loops inside are no statements now.
  const std::vector<basic_block> blocks = enclosed(body);
  for (OpenLoop &inner : loops_)
    if (std::count(blocks.begin(), blocks.end(), inner.head) != 0)
      for (tree *bound : {&inner.entry, &inner.init, &inner.bound})
        *bound = simplify_replace_tree(*bound, variables_.of(variable), holder, nullptr,
                                       nullptr, false);
  variables_.note_passing(editor_.assign(holder, value, {body.first, nullptr}));
}

void Rebuild::modify(OpenLoop &loop, Op attribute, tree value) {
  if (attribute == Op::step) {
    if (!is_number(value) || integer_zerop(value))
      refuse_("a step must be a number other than 0");
    loop.step = value;
    return;
  }
  value = value ? converted(variables_.of(value), TREE_TYPE(loop.lcv)) : value;
  if (!value)
    refuse_("a bound must suit the type of the control variable");
  if (attribute == Op::init) {
    loop.entry = loop.init = value;
  } else {
    loop.bound = value;
    loop.code = LE_EXPR;
  }
}

// Returns the new header.
basic_block Rebuild::add_control(const OpenLoop &loop) {
  tree limit = variables_.temporary(TREE_TYPE(loop.lcv));
  variables_.note_passing(editor_.assign(limit, loop.bound, {loop.head, nullptr}));
  variables_.note_passing(editor_.assign(loop.lcv, loop.entry, {loop.head, nullptr}));
  gimple_set_location(editor_.assign(loop.lcv,
                                     arithmetic(Op::plus, loop.lcv, loop.step),
                                     {loop.end, nullptr}),
                      loop.step_location);

  basic_block header = split_edge(single_succ_edge(loop.head));
  gimple *test =
      gimple_build_cond(test_for(loop), loop.lcv, limit, NULL_TREE, NULL_TREE);
  gimple_set_location(test, loop.test_location);
  editor_.insert(test, {header, nullptr});
  single_succ_edge(header)->flags = EDGE_TRUE_VALUE;
  single_succ_edge(header)->probability = profile_probability::uninitialized();
  make_edge(header, single_succ(loop.end), EDGE_FALSE_VALUE);
  redirect_edge_succ(single_succ_edge(loop.end), header);
  return header;
}

bool Rebuild::is_touched(basic_block bb) const {
  return bb->index >= first_new_block_ || region_.count(bb) != 0;
}

// The counts follow from the probabilities, which the actions have kept.
void Rebuild::repair_counts(const std::map<int, const OpenLoop *> &by_header) {
  for (basic_block bb : blocks_in_order()) {
    if (!is_touched(bb))
      continue;
    bb->count = profile_count::zero();
    for (edge e : bb->preds)
      if (!dominated_by_p(CDI_DOMINATORS, e->src, bb))
        bb->count += e->count();
    double runs = 1;
    if (const auto rebuilt = by_header.find(bb->index); rebuilt != by_header.end()) {
      runs = expected_trips(*rebuilt->second, count_or(bb->count, 0)) + 1;
      const profile_probability leaves =
          profile_probability::probability_in_gcov_type(unit, runs * unit).guessed();
      for (edge e : bb->succs)
        e->probability = e->flags & EDGE_FALSE_VALUE ? leaves : leaves.invert();
    } else if (bb == bb->loop_father->header && header_runs_.count(bb) != 0) {
      runs = header_runs_[bb];
    }
    bb->count = bb->count.apply_scale(runs * unit, unit);
  }
  update_max_bb_count();
}

void Rebuild::close() {
  for (const OpenLoop &loop : loops_)
    if (loop.repeats)
      self_contained({loop.head, loop.end});
  basic_block bb;
  if (has_decisions_)
    FOR_EACH_BB_FN (bb, cfun)
      if (is_touched(bb))
        fold_branch(bb);
  std::map<int, const OpenLoop *> by_header;
  for (const OpenLoop &loop : loops_)
    if (loop.repeats)
      by_header[add_control(loop)->index] = &loop;
  delete_unreachable_blocks();

  calculate_dominance_info(CDI_DOMINATORS);
  fix_loop_structure(nullptr);
  for (const auto &[index, rebuilt] : by_header)
    if ((bb = BASIC_BLOCK_FOR_FN(cfun, index)) && bb == bb->loop_father->header) {
      bb->loop_father->owned_clique = rebuilt->owned_clique;
      bb->loop_father->finite_p = rebuilt->is_finite;
      set_parallel(bb->loop_father, rebuilt->is_parallel);
    }
  if (profile_status_for_fn(cfun) != PROFILE_ABSENT)
    repair_counts(by_header);
  if (!variables_.restore())
    refuse_("a variable must be defined on every path to each of its uses");
  program_.analyse();
}

} // namespace preplus::gospel
