#include "rtl-passes/pre/round.h"

#include "rtl-passes/common/computations.h"
#include "rtl-passes/pre/problem.h"

namespace preplus {

namespace {

// Emits fresh loads of the constants that the expression at LOC holds in registers.
void reload_constants(rtx *loc) {
  subrtx_ptr_iterator::array_type array;
  std::map<unsigned, rtx> fresh;
  FOR_EACH_SUBRTX_PTR (iter, array, loc, NONCONST) {
    rtx reg = **iter;
    rtx set = constant_definition(reg);
    if (!set)
      continue;
    rtx &copy = fresh[REGNO(reg)];
    if (!copy) {
      copy = gen_reg_rtx(GET_MODE(reg));
      emit_insn(gen_rtx_SET(copy, copy_rtx(SET_SRC(set))));
    }
    **iter = copy;
  }
}

// Returns a sequence that computes what MODEL does, into TEMPORARY, or null if the
// target does not recognise it.
rtx_insn *build_computation(const Occurrence &model, rtx temporary) {
  rtx pattern = copy_computation(model.insn, model.set, temporary);
  start_sequence();
  reload_constants(&pattern);
  emit_insn(pattern);
  rtx_insn *sequence = get_insns();
  end_sequence();

  for (rtx_insn *insn = sequence; insn; insn = NEXT_INSN(insn)) {
    if (recog_memoized(insn) < 0)
      return nullptr;
    // The line that it came from may not be running.
    INSN_LOCATION(insn) = UNKNOWN_LOCATION;
  }
  return sequence;
}

// Calls VISIT with the occurrences in each of BLOCKS.
template <typename Visit>
void for_each_block(const Candidate &candidate, std::vector<BlockId> blocks,
                    Visit visit) {
  std::sort(blocks.begin(), blocks.end());
  const Occurrence *first = candidate.occurrences.data();
  const Occurrence *const end = first + candidate.occurrences.size();
  while (first != end) {
    const Occurrence *last = std::find_if(
        first, end, [&](const Occurrence &o) { return o.block != first->block; });
    if (std::binary_search(blocks.begin(), blocks.end(), first->block))
      visit(Span<Occurrence>(first, last));
    first = last;
  }
}

} // namespace

PreRound::PreRound(const_bitmap focus) : candidates_(graph_, focus) {
  if (candidates_.size() == 0)
    return;
  std::optional<AliasAnalysis> aliases;
  for (ExprId expr = 0; expr < candidates_.size() && !aliases; ++expr)
    if (contains_mem_rtx_p(candidates_[expr].value))
      aliases.emplace();
  problem_ = collect_pre_problem(graph_, candidates_);
}

std::vector<ExprId> PreRound::redundant() const {
  return candidates_.size() == 0 ? std::vector<ExprId>()
                                 : partially_redundant(problem_);
}

std::string PreRound::describe(ExprId expr) const {
  return str_pattern_slim(candidates_[expr].value);
}

dump_user_location_t PreRound::location(ExprId expr, BlockId block) const {
  const auto rank = [&](const Occurrence &o) {
    return std::make_tuple(!o.is_store(), o.block == block,
                           problem_.block_count[o.block]);
  };
  const std::vector<Occurrence> &all = candidates_[expr].occurrences;
  return std::max_element(all.begin(), all.end(),
                          [&](const Occurrence &a, const Occurrence &b) {
                            return rank(a) < rank(b);
                          })
      ->insn;
}

const char *PreRound::obstacle(const Motion &motion) {
  const Candidate &candidate = candidates_[motion.expr];
  // Not gen_reg_rtx_and_attrs: one occurrence's alignment need not hold for another.
  temporary_ = gen_reg_rtx(candidate.mode);
  insertions_.clear();
  for (std::size_t i = 0; i < motion.inserts.size(); ++i) {
    insertions_.push_back(build_computation(candidate.model(), temporary_));
    if (!insertions_.back())
      return "the target has no instruction that computes it into a new register";
  }
  return nullptr;
}

void PreRound::apply(const Motion &motion) {
  const Candidate &candidate = candidates_[motion.expr];
  for (std::size_t i = 0; i < motion.inserts.size(); ++i)
    insert_insn_on_edge(insertions_[i], graph_.gcc_edge(motion.inserts[i]));
  for_each_block(candidate, motion.saves, [&](Span<Occurrence> block) {
    save(block[block.size() - 1], temporary_);
  });
  for_each_block(candidate, motion.deletes, [&](Span<Occurrence> block) {
    for (const Occurrence &occurrence : block)
      if (occurrence.upward_exposed)
        replace_by_copy(occurrence, temporary_);
  });
}

void PreRound::replace_by_copy(const Occurrence &occurrence, rtx temporary) {
  rtx_insn *old = occurrence.insn;
  copies_.push_back(emit_insn_before_setloc(
      gen_move_insn(SET_DEST(occurrence.set), temporary), old, INSN_LOCATION(old)));
  delete_insn(old);
}

void PreRound::save(const Occurrence &occurrence, rtx temporary) {
  rtx_insn *insn = occurrence.insn;
  rtx set = occurrence.set;
  const location_t location = INSN_LOCATION(insn);
  if (occurrence.is_store()) {
    emit_insn_before_setloc(gen_move_insn(temporary, copy_rtx(SET_SRC(set))), insn,
                            location);
    return;
  }
  // Computing into the temporary lets the old result's uses use it next round.
  rtx result = SET_DEST(set);
  if (validate_change(insn, &SET_DEST(set), temporary, false)) {
    remove_reg_equal_equiv_notes(insn);
    copies_.push_back(
        emit_insn_after_setloc(gen_move_insn(result, temporary), insn, location));
  } else {
    emit_insn_after_setloc(gen_move_insn(temporary, result), insn, location);
  }
}

} // namespace preplus
