#include "rtl-passes/common/memory-kills.h"

namespace preplus {

namespace {

// Stores times loads is quadratic.  Past this many questions to the alias oracle, per
// expression and in all, every store is taken to alias every load.
constexpr std::size_t base_queries = 20'000;
constexpr std::size_t queries_per_expr = 200;

} // namespace

MemoryKills::MemoryKills(std::size_t exprs, Direction motion)
    : motion_(motion), loads_(exprs), readers_(exprs), state_readers_(exprs),
      floating_(exprs), value_at_risk_(exprs),
      queries_left_(base_queries + queries_per_expr * exprs) {}

void MemoryKills::watch(ExprId expr, const_rtx x, Risk risk) {
  subrtx_iterator::array_type array;
  FOR_EACH_SUBRTX (iter, array, x, NONCONST)
    if (MEM_P(*iter) && !MEM_READONLY_P(*iter)) {
      loads_[expr].push_back(*iter);
      if (is_spill_slot(*iter))
        slot_readers_.add(*iter, expr);
      else
        readers_.set(expr);
      if (risk == Risk::value)
        value_at_risk_.set(expr);
    }
  if (reads_hidden_state(x))
    state_readers_.set(expr);
  if (uses_floating_point(x))
    floating_.set(expr);
}

void MemoryKills::scan(const rtx_insn *insn, BlockScan &scan) {
  if (clobbers_all_memory(insn))
    scan.kill(readers_);
  const bool is_volatile = volatile_insn_p(PATTERN(insn));
  if (CALL_P(insn) || is_volatile)
    scan.kill(state_readers_);
  if (is_volatile)
    scan.kill(floating_);
  for_each_store(insn, [&](const_rtx store) { scan_store(store, scan); });
  if (is_barrier(insn))
    scan.interrupt_all();
}

void MemoryKills::scan_store(const_rtx store, BlockScan &scan) {
  const auto overwrites = [&](const_rtx load) {
    if (queries_left_ == 0)
      return true;
    --queries_left_;
    return may_overwrite(store, load, motion_);
  };
  const auto check = [&](ExprId expr) {
    if (std::none_of(loads_[expr].begin(), loads_[expr].end(), overwrites))
      return;
    scan.kill(expr);
    if (value_at_risk_.test(expr))
      scan.interrupt(expr);
  };
  for (const ExprId expr : slot_readers_.near_memory(store))
    check(expr);
  for (std::size_t w = 0; w < readers_.words(); ++w)
    for_each_bit(readers_[w] & scan.killable(w), w, check);
}

} // namespace preplus
