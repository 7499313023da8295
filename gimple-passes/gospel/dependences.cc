#include "gimple-passes/gospel/dependences.h"

namespace preplus::gospel {

namespace {

// A call that is inlined later may bring memory of its own, which all iterations share.
bool keeps_its_order(gimple *stmt) {
  return is_observable(stmt) ||
         (is_gimple_call(stmt) && !gimple_call_builtin_p(stmt, BUILT_IN_NORMAL));
}

class loop *loop_headed_by(gimple *stmt) {
  class loop *loop = gimple_bb(stmt)->loop_father;
  return is_phi(stmt) && loop->header == gimple_bb(stmt) ? loop : nullptr;
}

class loop *common_loop(gimple *a, gimple *b) {
  return find_common_loop(gimple_bb(a)->loop_father, gimple_bb(b)->loop_father);
}

class loop *loop_holding(gimple *stmt, const AskedLevel &level) {
  return is_inside(stmt, level.loop)                         ? level.loop
         : level.adjacent && is_inside(stmt, level.adjacent) ? level.adjacent
                                                             : nullptr;
}

// The levels that hold both statements, with the directions asked for.  Any other
// level matches every direction.  So do all, unless they run from the outside in.
std::vector<Crossing> crossings_of(gimple *source, gimple *sink,
                                   const std::vector<AskedLevel> &levels) {
  std::vector<Crossing> crossings;
  for (const AskedLevel &level : levels) {
    const Crossing next = {loop_holding(source, level), loop_holding(sink, level),
                           level.directions};
    if (!next.source || !next.sink)
      continue;
    if (!crossings.empty() && !flow_loop_nested_p(crossings.back().source, next.source))
      return {};
    crossings.push_back(next);
  }
  return crossings;
}

// The outermost loops in which the two statements may be in different iterations.
std::pair<class loop *, class loop *>
loops_crossed(gimple *source, gimple *sink, const std::vector<Crossing> &crossings) {
  if (!crossings.empty())
    return {crossings[0].source, crossings[0].sink};
  class loop *common = common_loop(source, sink);
  class loop *outermost = loop_outer(common) ? superloop_at_depth(common, 1) : nullptr;
  return {outermost, outermost};
}

} // namespace

bool Dependences::any_vector(gimple *source, gimple *sink,
                             const std::vector<AskedLevel> &levels, const Test &test) {
  const std::vector<Crossing> asked = crossings_of(source, sink, levels);
  if (asked.empty())
    return program_.reaches(source, sink) && test(asked);
  std::vector<Crossing> chosen = asked;
  // IS_LATER says that an outer loop may have put the sink after the source already.
  const std::function<bool(std::size_t, bool)> choose = [&](std::size_t i,
                                                            bool is_later) {
    if (i == asked.size())
      return (is_later || common_loop(source, sink) != asked.back().source ||
              (source != sink && !program_.dominates(sink, source))) &&
             program_.budget.spend() && test(chosen);
    is_later |= i > 0 && loop_outer(asked[i].source) != asked[i - 1].source;
    const bool are_adjacent = asked[i].source != asked[i].sink;
    if (are_adjacent && !is_later &&
        !dominated_by_p(CDI_DOMINATORS, asked[i].sink->header, asked[i].source->header))
      return false;
    is_later |= are_adjacent;
    for (const Directions direction : {earlier, same, later}) {
      chosen[i].direction = direction;
      if ((asked[i].direction & direction) && (is_later || direction != later) &&
          choose(i + 1, is_later || direction == earlier))
        return true;
    }
    return false;
  };
  return choose(0, false);
}

bool Dependences::through_variable(Op kind, gimple *source, gimple *sink,
                                   const std::vector<AskedLevel> &levels) {
  class loop *carrier = loop_headed_by(sink);
  const bool flows = (kind == Op::flow_dep || kind == Op::dep) &&
                     !each_name_used(sink, [&](tree name) {
                       return SSA_NAME_DEF_STMT(name) != source;
                     });
  const bool overwrites = (kind == Op::out_dep || kind == Op::dep) && source == sink;
  if (!flows && !(overwrites && carrier))
    return false;
  if (levels.empty())
    return true;
  if (carrier && !is_inside(source, carrier))
    carrier = nullptr;
  if (const Counter *counter = carrier ? loops_.counter(carrier) : nullptr;
      counter && gimple_phi_result(sink) == counter->lcv)
    return false;
  // A variable that a loop carries is one cell of memory, whatever the other loops do.
  return any_vector(source, sink, levels, [&](const std::vector<Crossing> &crossings) {
    const auto is_carried = [&](const Crossing &crossing) {
      return crossing.source != crossing.sink ||
             (carrier && (carrier == crossing.source ||
                          flow_loop_nested_p(carrier, crossing.source)));
    };
    const auto is_same = [](const Crossing &c) { return c.direction == same; };
    return std::any_of(crossings.begin(), crossings.end(), is_carried) ||
           std::all_of(crossings.begin(), crossings.end(), is_same);
  });
}

bool Dependences::through_memory(const Reference &source, const Reference &sink,
                                 const std::vector<AskedLevel> &levels) {
  const std::vector<Crossing> asked = crossings_of(source.stmt, sink.stmt, levels);
  return may_overlap(source, sink, loops_crossed(source.stmt, sink.stmt, asked)) &&
         any_vector(source.stmt, sink.stmt, levels, [&](const auto &crossings) {
           return subscripts_.may_meet(source, sink, crossings);
         });
}

bool Dependences::exists(Op kind, gimple *source, gimple *sink,
                         const std::vector<AskedLevel> &levels) {
  if (through_variable(kind, source, sink, levels))
    return true;
  if (acts_through_variables_alone(kind, source))
    return false;
  // Nothing may overtake a statement that might not return.
  if (kind == Op::dep &&
      (keeps_its_order(source) || (keeps_its_order(sink) && gimple_vuse(source))))
    return any_vector(source, sink, levels, [](const auto &) { return true; });
  for (const Op each : {Op::flow_dep, Op::anti_dep, Op::out_dep}) {
    if (kind != each && kind != Op::dep)
      continue;
    const std::optional<Reference> a = reference_of(source, each != Op::anti_dep);
    const std::optional<Reference> b = reference_of(sink, each != Op::flow_dep);
    if (a && b && through_memory(*a, *b, levels))
      return true;
  }
  return false;
}

bool Dependences::acts_through_variables_alone(Op kind, gimple *source) {
  if (is_phi(source))
    return true;
  if (kind == Op::dep)
    return !gimple_vuse(source) && !keeps_its_order(source);
  return !(kind == Op::anti_dep ? reads_memory(source) : writes_memory(source));
}

} // namespace preplus::gospel
