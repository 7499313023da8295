#include "gimple-passes/motion/materialisation.h"

#include "gcc-support/cost/gimple-costs.h"
#include "gimple-passes/common/statements.h"

namespace preplus {

namespace {

constexpr std::size_t max_steps = 24;

tree emit_copy(gimple_seq *code, tree value) {
  tree name = make_ssa_name(TYPE_MAIN_VARIANT(TREE_TYPE(value)));
  gimple_seq_add_stmt_without_update(code, gimple_build_assign(name, value));
  return name;
}

} // namespace

Materialisation::Materialisation(Terms &terms, TermId term, basic_block bb)
    : terms_(terms), bb_(bb) {
  add_step(term);
}

Span<TermId> Materialisation::parts_of(const Term &step) const {
  return step.kind == Term::load ? terms_[step.operands[0]].operands : step.operands;
}

void Materialisation::add_part(TermId part) {
  if (ready_.count(part) || std::count(steps_.begin(), steps_.end(), part))
    return;
  tree value = terms_.constant(part);
  if (!value)
    value = terms_.leader_after(part, bb_);
  if (value)
    ready_[part] = value;
  else
    add_step(part);
}

// To repeat a load that has run is to sink it.
bool Materialisation::can_load(TermId load) const {
  return terms_.is_current_after(
      load, bb_, terms_.may_precede(load, bb_) ? Evidence::addresses : Evidence::types);
}

void Materialisation::add_step(TermId id) {
  const Term &step = terms_[id];
  exists_ = exists_ && steps_.size() < max_steps &&
            (step.kind != Term::leaf || terms_.constant(id)) &&
            (step.kind != Term::load || can_load(id));
  if (!exists_)
    return;
  for (const TermId part : parts_of(step))
    add_part(part);
  steps_.push_back(id);
  if (step.kind == Term::operation)
    cost_ += arithmetic_cost(step.code, step.type, terms_[step.operands[0]].type,
                             terms_.constant(step.operands.back()));
  else
    cost_ += step.kind == Term::load ? memory_cost() : plain_cost;
}

// On a path that does not need it, a load may find that a store of another type has
// taken its bytes.  An address made from those is not the one that a witness touched.
bool Materialisation::has_sure_addresses() const {
  std::set<TermId> needed;
  for (auto at = steps_.rbegin(); at != steps_.rend(); ++at) {
    const Term &step = terms_[*at];
    const bool is_load = step.kind == Term::load;
    const bool is_needed = needed.count(*at) != 0;
    if (is_load && is_needed && !terms_.is_current_after(*at, bb_, Evidence::addresses))
      return false;
    if (is_load || is_needed)
      needed.insert(parts_of(step).begin(), parts_of(step).end());
  }
  return true;
}

bool Materialisation::is_safe(Witnesses &witnesses) const {
  return exists_ && has_sure_addresses() &&
         std::all_of(steps_.begin(), steps_.end(), [&](TermId id) {
           const Term &step = terms_[id];
           if (step.kind == Term::load)
             return witnesses.is_readable_after(step.operands[0], bb_);
           return step.kind == Term::leaf ||
                  !arithmetic_may_trap(step.code, step.type,
                                       terms_[step.operands[0]].type,
                                       terms_.constant(step.operands.back()));
         });
}

// A speculated sum keeps its signed type.  It may overflow, but only into a value that
// nothing reads, and no pass that draws conclusions from overflow runs after ours.
tree Materialisation::emit(gimple_seq *code) const {
  std::map<TermId, tree> values = ready_;
  for (const TermId id : steps_) {
    const Term &step = terms_[id];
    std::vector<tree> parts;
    for (const TermId part : parts_of(step)) {
      tree value = unshare_expr(values.at(part));
      // Only a second operand is sure to be valid, and to expand, as a constant.
      const bool needs_name = step.kind == Term::load || parts.empty();
      parts.push_back(
          needs_name && TREE_CODE(value) != SSA_NAME ? emit_copy(code, value) : value);
    }
    if (step.kind == Term::leaf) {
      values[id] = emit_copy(code, unshare_expr(step.detail));
    } else if (step.kind == Term::load) {
      tree model = terms_[step.operands[0]].detail;
      values[id] = emit_copy(code, untyped(portable_copy(model, parts)));
      gimple_set_vuse(SSA_NAME_DEF_STMT(values[id]), terms_.memory_after(bb_));
    } else {
      values[id] = make_ssa_name(step.type);
      gimple_seq_add_stmt_without_update(
          code, gimple_build_assign(values[id], step.code, parts[0],
                                    parts.size() > 1 ? parts[1] : NULL_TREE));
    }
  }
  return values.at(steps_.back());
}

} // namespace preplus
