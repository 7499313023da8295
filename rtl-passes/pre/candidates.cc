#include "rtl-passes/pre/candidates.h"

#include "rtl-passes/common/computations.h"

namespace preplus {

namespace {

bool mentions_any(const_rtx x, const_bitmap regs) {
  subrtx_iterator::array_type array;
  FOR_EACH_SUBRTX (iter, array, x, NONCONST)
    if (REG_P(*iter) && bitmap_bit_p(regs, REGNO(*iter)))
      return true;
  return false;
}

} // namespace

const Occurrence &Candidate::model() const {
  return *std::find_if(occurrences.begin(), occurrences.end(),
                       [](const Occurrence &o) { return !o.is_store(); });
}

// There are several definitions once the block with the first has been copied.
rtx constant_definition(const_rtx reg) {
  // Data flow knows nothing yet of a register that this round has made.
  if (!is_pseudo(reg) || REGNO(reg) >= DF_REG_SIZE(df))
    return NULL_RTX;
  rtx first = NULL_RTX;
  for (df_ref def = DF_REG_DEF_CHAIN(REGNO(reg)); def; def = DF_REF_NEXT_REG(def)) {
    if (DF_REF_IS_ARTIFICIAL(def))
      return NULL_RTX;
    rtx set = PATTERN(DF_REF_INSN(def));
    if (GET_CODE(set) != SET || SET_DEST(set) != reg || !is_number(SET_SRC(set)) ||
        (first && SET_SRC(set) != SET_SRC(first)))
      return NULL_RTX;
    first = set;
  }
  return first;
}

CandidateTable::CandidateTable(const FunctionGraph &graph, const_bitmap focus)
    : cyclic_(graph.flow().blocks_on_cycles()) {
  basic_block bb;
  rtx_insn *insn;
  FOR_EACH_BB_FN (bb, cfun)
    FOR_BB_INSNS (bb, insn)
      if (NONJUMP_INSN_P(insn))
        scan(insn, graph, focus);

  const auto cannot_be_redundant = [&](const Candidate &candidate) {
    const std::vector<Occurrence> &all = candidate.occurrences;
    return (all.size() == 1 && !cyclic_[all[0].block]) ||
           std::all_of(all.begin(), all.end(), std::mem_fn(&Occurrence::is_store));
  };
  candidates_.erase(
      std::remove_if(candidates_.begin(), candidates_.end(), cannot_be_redundant),
      candidates_.end());
  by_hash_.clear();
  for (Candidate &candidate : candidates_)
    candidate.risk = speculation_risk(candidate.value);
}

void CandidateTable::scan(rtx_insn *insn, const FunctionGraph &graph,
                          const_bitmap focus) {
  rtx set = sole_result(insn);
  if (!set)
    return;
  rtx dest = SET_DEST(set);
  rtx src = SET_SRC(set);
  const machine_mode mode = GET_MODE(dest);
  const bool is_copy = REG_P(src) || SUBREG_P(src) || is_number(src);
  // Load motion: after a store, the value stored is the value of the location.
  const bool is_store =
      MEM_P(dest) && is_copy && has_movable_operands(src) && !contains_mem_rtx_p(src);
  if (!is_store && (!is_pseudo(dest) || is_copy))
    return;
  rtx value = is_store ? dest : src;
  if ((focus && !mentions_any(value, focus)) || GET_MODE_CLASS(mode) == MODE_CC ||
      !has_movable_operands(value))
    return;

  basic_block bb = BLOCK_FOR_INSN(insn);
  if (const char *reason = immovable_because(insn, value)) {
    if (!is_store && cyclic_[bb->index])
      excluded_.push_back({insn, value, reason, graph.count(bb)});
    return;
  }
  if (!is_store)
    evaluations_ += graph.count(bb);
  record(unify_constants(value), mode, {insn, set, BlockId(bb->index)});
}

void CandidateTable::explain_exclusions(const PassRun &run) const {
  for (const Excluded &each : excluded_)
    run.refuse(each.insn, [&] {
      return std::string(str_pattern_slim(each.value)) + " stays: " + each.reason +
             " (count " + to_string(each.count) + ")";
    });
}

void CandidateTable::record(rtx value, machine_mode mode,
                            const Occurrence &occurrence) {
  int unhashable = 0;
  const unsigned hash = hash_rtx(value, mode, &unhashable, nullptr, false);
  if (unhashable)
    return;
  const auto [first, last] = by_hash_.equal_range(hash);
  for (auto entry = first; entry != last; ++entry) {
    Candidate &candidate = candidates_[entry->second];
    if (candidate.mode == mode && exp_equiv_p(candidate.value, value, 0, true)) {
      candidate.occurrences.push_back(occurrence);
      return;
    }
  }
  by_hash_.emplace(hash, candidates_.size());
  candidates_.push_back({value, mode, Risk::none, {occurrence}});
}

rtx CandidateTable::unify_constants(rtx x) {
  rtx result = x;
  subrtx_var_iterator::array_type array;
  FOR_EACH_SUBRTX_VAR (iter, array, x, NONCONST)
    if (rtx set = constant_definition(*iter)) {
      const auto key = std::make_pair(SET_SRC(set), GET_MODE(*iter));
      rtx leader = constant_leaders_.emplace(key, *iter).first->second;
      if (leader != *iter)
        result = replace_rtx(result == x ? copy_rtx(x) : result, *iter, leader);
    }
  return result;
}

} // namespace preplus
