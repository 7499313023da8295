#include "rtl-passes/candidates.h"

#include "gcc-support/remarks.h"

namespace preplus {

namespace {

bool is_pseudo(const_rtx x) { return REG_P(x) && !HARD_REGISTER_P(x); }

bool is_number(const_rtx x) {
  return CONST_SCALAR_INT_P(x) || CONST_DOUBLE_P(x) || CONST_FIXED_P(x) ||
         GET_CODE(x) == CONST_VECTOR;
}

bool has_real_use(const_rtx reg) {
  for (df_ref use = DF_REG_USE_CHAIN(REGNO(reg)); use; use = DF_REF_NEXT_REG(use))
    if (DF_REF_IS_ARTIFICIAL(use) || !DEBUG_INSN_P(DF_REF_INSN(use)))
      return true;
  return DF_REG_EQ_USE_COUNT(REGNO(reg)) != 0;
}

// The one SET of INSN that matters, if all else in it is a clobbered register or a
// result that nothing reads, like the remainder of a division.
rtx sole_result(const rtx_insn *insn) {
  rtx pattern = PATTERN(insn);
  if (GET_CODE(pattern) != PARALLEL)
    return GET_CODE(pattern) == SET ? pattern : NULL_RTX;
  rtx result = NULL_RTX;
  for (int i = 0; i < XVECLEN(pattern, 0); ++i) {
    rtx part = XVECEXP(pattern, 0, i);
    if (GET_CODE(part) == CLOBBER &&
        (REG_P(XEXP(part, 0)) || GET_CODE(XEXP(part, 0)) == SCRATCH))
      continue;
    if (GET_CODE(part) != SET || !is_pseudo(SET_DEST(part)))
      return NULL_RTX;
    if (!has_real_use(SET_DEST(part)) && is_pure(SET_SRC(part)))
      continue;
    if (result)
      return NULL_RTX;
    result = part;
  }
  return result;
}

// Whether the operands of X can be read elsewhere in the function.  Stretching the
// life of a hard register could leave the allocator without a solution.
bool has_movable_operands(const_rtx x) {
  subrtx_iterator::array_type array;
  FOR_EACH_SUBRTX (iter, array, x, NONCONST) {
    const_rtx part = *iter;
    if (MEM_P(part) &&
        (!flag_gcse_lm || (flag_float_store && FLOAT_MODE_P(GET_MODE(part)))))
      return false;
    if (REG_P(part) && HARD_REGISTER_P(part) && part != frame_pointer_rtx &&
        part != arg_pointer_rtx && part != pic_offset_table_rtx)
      return false;
  }
  return true;
}

bool mentions_any(const_rtx x, const_bitmap regs) {
  subrtx_iterator::array_type array;
  FOR_EACH_SUBRTX (iter, array, x, NONCONST)
    if (REG_P(*iter) && bitmap_bit_p(regs, REGNO(*iter)))
      return true;
  return false;
}

// Why INSN cannot give up or share its computation of VALUE, or null.
const char *immovable_because(rtx_insn *insn, const_rtx value) {
  if (volatile_refs_p(value))
    return "it is volatile";
  if (!is_pure(value))
    return "it is an asm, names a label, or has a side effect";
  if (insn_could_throw_p(insn) && !insn_nothrow_p(insn))
    return "it may throw";
  if (targetm.cannot_copy_insn_p && targetm.cannot_copy_insn_p(insn))
    return "the target cannot copy it";
  return nullptr;
}

} // namespace

const Occurrence &Candidate::model() const {
  return *std::find_if(occurrences.begin(), occurrences.end(),
                       [](const Occurrence &o) { return !o.is_store(); });
}

// There are several definitions once the block with the first has been copied.
rtx constant_definition(const_rtx reg) {
  if (!is_pseudo(reg))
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
    if (remarks_wanted() && !is_store && !focus && cyclic_[bb->index])
      remark_refused(insn, std::string(str_pattern_slim(value)) + " stays: " + reason +
                               " (count " + to_string(graph.count(bb)) + ")");
    return;
  }
  if (!is_store)
    evaluations_ += graph.count(bb);
  record(unify_constants(value), mode, {insn, set, BlockId(bb->index)});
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
      rtx holder = constant_holders_.emplace(key, *iter).first->second;
      if (holder != *iter)
        result = replace_rtx(result == x ? copy_rtx(x) : result, *iter, holder);
    }
  return result;
}

} // namespace preplus
