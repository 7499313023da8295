#include "gimple-passes/gospel/loops.h"

#include "gimple-passes/common/access.h"

namespace preplus::gospel {

namespace {

constexpr std::size_t max_head = 32;

gimple *definition_in(tree x, basic_block bb) {
  return TREE_CODE(x) == SSA_NAME && gimple_bb(SSA_NAME_DEF_STMT(x)) == bb
             ? SSA_NAME_DEF_STMT(x)
             : nullptr;
}

bool counts_up(tree_code code) { return code == LT_EXPR || code == LE_EXPR; }

// Fills in the test of COUNTER, which has its exit.
bool find_test(basic_block header, Counter &counter) {
  gimple *test = last_nondebug_stmt(header);
  if (!test || gimple_code(test) != GIMPLE_COND)
    return false;
  counter.control = {test};
  bool stays_if_true = counter.exit->flags & EDGE_FALSE_VALUE;
  tree_code code = gimple_cond_code(test);
  tree left = gimple_cond_lhs(test), right = gimple_cond_rhs(test);
  // Fortran puts the comparison in a variable first.
  if (gimple *compare = definition_in(left, header);
      compare && opcode_of(compare) == Opcode::compare && has_single_use(left) &&
      integer_zerop(right) && (code == NE_EXPR || code == EQ_EXPR)) {
    counter.control.push_back(compare);
    stays_if_true ^= code == EQ_EXPR;
    code = gimple_assign_rhs_code(compare);
    left = gimple_assign_rhs1(compare);
    right = gimple_assign_rhs2(compare);
  }
  if (gimple *phi = definition_in(left, header); !phi || !is_phi(phi)) {
    std::swap(left, right);
    code = swap_tree_comparison(code);
  }
  counter.lcv = left;
  counter.bound = right;
  counter.code = stays_if_true ? code : invert_tree_comparison(code, false);
  tree type = TREE_TYPE(left);
  return (TREE_CODE(type) == INTEGER_TYPE || POINTER_TYPE_P(type)) &&
         TYPE_PRECISION(type) <= 64 && counter.code != EQ_EXPR;
}

// Fills in the start and the step of COUNTER, which has its test.
bool find_steps(class loop *loop, Counter &counter) {
  gimple *phi = definition_in(counter.lcv, loop->header);
  if (!phi || !is_phi(phi))
    return false;
  tree next = PHI_ARG_DEF_FROM_EDGE(phi, loop_latch_edge(loop));
  gimple *increment = TREE_CODE(next) == SSA_NAME ? SSA_NAME_DEF_STMT(next) : phi;
  const Opcode opcode = opcode_of(increment);
  if ((opcode != Opcode::plus && opcode != Opcode::minus) ||
      operand_of(increment, 2) != counter.lcv || !is_number(operand_of(increment, 3)))
    return false;
  const widest_int step =
      widest_int::from(wi::to_wide(operand_of(increment, 3)), SIGNED);
  counter.step = number(opcode == Opcode::plus ? step : -step);
  counter.increment = increment;
  counter.control.insert(counter.control.begin(), phi);
  if (has_single_use(next))
    counter.control.insert(counter.control.begin(), increment);

  counter.init = counter.entry = PHI_ARG_DEF_FROM_EDGE(phi, loop_preheader_edge(loop));
  if (TREE_CODE(counter.entry) == SSA_NAME)
    if (gimple *start = SSA_NAME_DEF_STMT(counter.entry);
        gimple_assign_single_p(start) && is_gimple_val(gimple_assign_rhs1(start)) &&
        !has_effects(start))
      counter.init = gimple_assign_rhs1(start);
  return step != 0;
}

// Makes `i != 10' into `i < 10', if the control variable meets the bound.
void order_test(Counter &counter) {
  if (counter.code != NE_EXPR || !is_number(counter.init) || !is_number(counter.bound))
    return;
  const widest_int step = wi::to_widest(counter.step);
  const widest_int distance =
      wi::to_widest(counter.bound) - wi::to_widest(counter.init);
  if (wi::smod_trunc(distance, step) == 0 && wi::sdiv_trunc(distance, step) >= 0)
    counter.code = step > 0 ? LT_EXPR : GT_EXPR;
}

bool cannot_wrap(const Counter &counter) {
  tree type = TREE_TYPE(counter.lcv);
  const widest_int step = wi::to_widest(counter.step);
  if (TYPE_OVERFLOW_TRAPS(type) || (!TYPE_UNSIGNED(type) && !fits(step, type)))
    return false;
  if (counter.code == NE_EXPR)
    return TYPE_OVERFLOW_UNDEFINED(type);
  if (counts_up(counter.code) != (step > 0))
    return false;
  if (wi::abs(step) == 1 && (counter.code == LT_EXPR || counter.code == GT_EXPR))
    return true;
  return TYPE_OVERFLOW_UNDEFINED(type) ||
         (is_number(counter.bound) &&
          fits(wi::to_widest(counter.final()) + step, type));
}

edge edge_into_body(const Counter &counter) {
  basic_block header = counter.exit->src;
  return EDGE_SUCC(header, EDGE_SUCC(header, 0) == counter.exit);
}

// Whether E leads straight to END, through statements that EXPECTED accepts.  Those
// that only name a constant, as in `sum = 0', are no obstacle.
bool leads_to(edge e, basic_block end, const Visitor &expected) {
  const auto allows = [&](gimple *stmt) {
    return expected(stmt) || (gimple_assign_single_p(stmt) && !gimple_vuse(stmt) &&
                              CONSTANT_CLASS_P(gimple_assign_rhs1(stmt)));
  };
  for (; e->dest != end; e = single_succ_edge(e->dest))
    if (!single_pred_p(e->dest) || !single_succ_p(e->dest) ||
        !each_statement(e->dest, allows))
      return false;
  return true;
}

bool leads_straight_to(basic_block bb, basic_block end, Budget &budget) {
  while (bb != end && single_succ_p(bb) && single_pred_p(single_succ(bb)) &&
         budget.spend())
    bb = single_succ(bb);
  return bb == end;
}

} // namespace

tree Counter::final() const {
  if (code == NE_EXPR)
    return NULL_TREE;
  return code == LE_EXPR || code == GE_EXPR
             ? bound
             : arithmetic(counts_up(code) ? Op::minus : Op::plus, bound, number(1));
}

tree Counter::trips() const {
  return is_number(bound) ? trips_between(init, final(), step) : NULL_TREE;
}

tree trips_between(tree init, tree final, tree step) {
  if (!is_number(init) || !is_number(final))
    return NULL_TREE;
  const widest_int steps = wi::div_floor(wi::to_widest(final) - wi::to_widest(init),
                                         wi::to_widest(step), SIGNED);
  return number(wi::smax(steps + 1, 0));
}

bool can_rebuild(basic_block bb) {
  for (vec<edge, va_gc> *edges : {bb->preds, bb->succs})
    for (edge e : edges)
      if (e->flags & EDGE_COMPLEX)
        return false;
  for (auto at = gsi_start_bb(bb); !gsi_end_p(at); gsi_next(&at)) {
    if (auto *label = dyn_cast<glabel *>(gsi_stmt(at));
        label && FORCED_LABEL(gimple_label_label(label)))
      return false;
  }
  if (gimple *last = last_nondebug_stmt(bb);
      last && stmt_ends_bb_p(last) && !is_a<gcond *>(last) && !is_a<gswitch *>(last))
    return false;
  const auto is_normal = [](tree name) {
    return !SSA_NAME_OCCURS_IN_ABNORMAL_PHI(name);
  };
  return can_duplicate_block_p(bb) && each_statement(bb, [&](gimple *stmt) {
           return each_name_defined(stmt, is_normal) && each_name_used(stmt, is_normal);
         });
}

bool Loops::has_plain_body(class loop *loop) {
  auto &[blocks, is_plain] = is_plain_[loop->num];
  if (blocks != loop->num_nodes) {
    blocks = loop->num_nodes;
    const std::vector<basic_block> body = blocks_of(loop);
    is_plain = std::all_of(body.begin(), body.end(), [](basic_block bb) {
      return !(bb->flags & BB_IRREDUCIBLE_LOOP) && can_rebuild(bb);
    });
  }
  return is_plain;
}

// Whether the header's other statements could just as well run once, before the loop.
bool Loops::has_invariant_header(class loop *loop, const Counter &counter) {
  const auto is_invariant = [&](tree x) {
    if (TREE_CODE(x) != SSA_NAME || !is_inside(SSA_NAME_DEF_STMT(x), loop))
      return true;
    gimple *definition = SSA_NAME_DEF_STMT(x);
    return !is_phi(definition) && !counter.is_control(definition);
  };
  const auto is_never_overwritten = [&](gimple *load) {
    tree place = portable_copy(gimple_assign_rhs1(load));
    return program_.each_writer_before(
        load, [&](gimple *writer) { return is_inside(writer, loop); },
        [&](gimple *writer) { return !stmt_may_clobber_ref_p(writer, place); });
  };
  return is_invariant(counter.bound) && each_statement(loop->header, [&](gimple *stmt) {
           program_.budget.spend();
           return is_phi(stmt) || counter.is_control(stmt) ||
                  (is_gimple_assign(stmt) && !writes_memory(stmt) &&
                   !has_effects(stmt) && each_name_used(stmt, is_invariant) &&
                   (!gimple_vuse(stmt) || is_never_overwritten(stmt)));
         });
}

std::optional<Counter> Loops::find_counter(class loop *loop) {
  Counter counter = {};
  counter.exit = single_exit(loop);
  // OpenMP's lanes belong to their very loop.
  if (!counter.exit || counter.exit->src != loop->header || cfun->has_simduid_loops ||
      !find_test(loop->header, counter) || !find_steps(loop, counter))
    return std::nullopt;
  order_test(counter);
  if (!cannot_wrap(counter) || !has_plain_body(loop) ||
      !has_invariant_header(loop, counter))
    return std::nullopt;
  return counter;
}

const Counter *Loops::counter(class loop *loop) {
  Facts &facts = facts_[loop->num];
  if (facts.version != program_.version()) {
    facts = {program_.version(), find_counter(loop), std::nullopt};
    if (program_.budget.is_spent())
      facts.version = 0;
  }
  return facts.counter ? &*facts.counter : nullptr;
}

std::vector<gimple *> Loops::find_head(class loop *loop) {
  const Counter *counted = counter(loop);
  std::vector<gimple *> head;
  each_statement(loop->header, [&](gimple *stmt) {
    if (!counted || !is_phi(stmt) || counted->is_control(stmt))
      head.push_back(stmt);
    return true;
  });
  if (!counted)
    return head;
  basic_block preheader = loop_preheader_edge(loop)->src;
  const auto add_definition = [&](tree name) {
    gimple *stmt = SSA_NAME_DEF_STMT(name);
    if (is_gimple_assign(stmt) && !is_inside(stmt, loop) && !has_effects(stmt) &&
        std::count(head.begin(), head.end(), stmt) == 0 &&
        leads_straight_to(gimple_bb(stmt), preheader, program_.budget))
      head.push_back(stmt);
    return true;
  };
  for (std::size_t i = 0; i < head.size() && head.size() < max_head; ++i)
    each_name_used(head[i], add_definition);
  if (counted->is_control(counted->increment))
    head.push_back(counted->increment);
  return head;
}

const std::vector<gimple *> &Loops::head(class loop *loop) {
  counter(loop);
  if (!facts_[loop->num].head) {
    std::vector<gimple *> found = find_head(loop);
    facts_[loop->num].head = std::move(found);
  }
  return *facts_[loop->num].head;
}

bool Loops::is_in_head(gimple *stmt, class loop *loop) {
  const std::vector<gimple *> &members = head(loop);
  return std::count(members.begin(), members.end(), stmt) != 0;
}

bool Loops::are_paired(Pairing pairing, class loop *first, class loop *second) {
  if (pairing == Pairing::nested)
    return flow_loop_nested_p(first, second);
  class loop *parent = pairing == Pairing::tight ? first : loop_outer(first);
  if (first == second || loop_outer(second) != parent || !counter(first) ||
      !counter(second))
    return false;
  const Counter a = *counter(first), b = *counter(second);
  const auto starts_second = [&](gimple *stmt) { return is_in_head(stmt, second); };
  if (pairing == Pairing::adjacent)
    return leads_to(a.exit, second->header, starts_second);
  return leads_to(edge_into_body(a), second->header, starts_second) &&
         leads_to(b.exit, first->header, [&](gimple *s) { return s == a.increment; });
}

bool Loops::is_anticipated(gimple *stmt, class loop *loop) {
  if (!is_inside(stmt, loop) ||
      !dominated_by_p(CDI_DOMINATORS, loop->latch, gimple_bb(stmt)))
    return false;
  const auto is_quiet = [&](gimple *earlier) {
    return earlier != stmt && !is_observable(earlier) && program_.budget.spend();
  };
  for (basic_block bb = loop->header; program_.budget.spend();) {
    gimple *last = nullptr;
    if (!each_statement(bb, [&](gimple *each) { return is_quiet(last = each); }))
      return last == stmt;
    const Counter *counted =
        bb == bb->loop_father->header ? counter(bb->loop_father) : nullptr;
    if (counted && counted->trips() && !integer_zerop(counted->trips()))
      bb = edge_into_body(*counted)->dest;
    else if (single_succ_p(bb) && bb != bb->loop_father->latch)
      bb = single_succ(bb);
    else
      break;
  }
  return false;
}

location_t Loops::location(class loop *loop) {
  const auto [known, is_new] = program_.loop_locations.try_emplace(loop->num);
  location_t &found = known->second;
  if (!is_new)
    return found;
  const auto lacks_location = [&](gimple *stmt) {
    found = is_phi(stmt) ? UNKNOWN_LOCATION : gimple_location(stmt);
    return LOCATION_LOCUS(found) == UNKNOWN_LOCATION;
  };
  if (gimple *test = last_nondebug_stmt(loop->header); !test || lacks_location(test))
    program_.each_in(loop, lacks_location);
  return found;
}

} // namespace preplus::gospel
