#include "gcc-support/target/block-schedule.h"

#include "gcc-support/base/settings.h"
#include "gcc-support/target/traits.h"

namespace preplus {

namespace {

OpClass arithmetic_class(const_rtx x) {
  const bool is_float = FLOAT_MODE_P(GET_MODE(x));
  switch (GET_CODE(x)) {
  case DIV:
  case UDIV:
  case MOD:
  case UMOD:
  case SQRT:
    return is_float ? OpClass::float_divide : OpClass::divide;
  case FIX:
  case UNSIGNED_FIX:
    return OpClass::float_arithmetic;
  case MULT:
    if (is_float)
      return OpClass::float_arithmetic;
    // A power of two scales an index.
    return CONST_INT_P(XEXP(x, 1)) && pow2p_hwi(INTVAL(XEXP(x, 1))) ? OpClass::alu
                                                                    : OpClass::multiply;
  default:
    if ((COMPARISON_P(x) || GET_CODE(x) == COMPARE) &&
        FLOAT_MODE_P(GET_MODE(XEXP(x, 0))))
      return OpClass::float_arithmetic;
    return is_float && !OBJECT_P(x) && !SUBREG_P(x) ? OpClass::float_arithmetic
                                                    : OpClass::alu;
  }
}

// Only as the outermost operation: a shift inside another comes with that one.
bool is_shift(const_rtx x) {
  switch (GET_CODE(x)) {
  case ASHIFT:
  case ASHIFTRT:
  case LSHIFTRT:
  case ROTATE:
  case ROTATERT:
  case SIGN_EXTRACT:
  case ZERO_EXTRACT:
  case SIGN_EXTEND:
  case ZERO_EXTEND:
    return true;
  default:
    return false;
  }
}

bool issues(const rtx_insn *insn) {
  return NONDEBUG_INSN_P(insn) && GET_CODE(PATTERN(insn)) != USE &&
         GET_CODE(PATTERN(insn)) != CLOBBER;
}

template <typename Visit> void for_each_register(const_rtx x, Visit visit) {
  subrtx_iterator::array_type array;
  FOR_EACH_SUBRTX (iter, array, x, NONCONST)
    if (REG_P(*iter))
      visit(*iter);
}

template <typename Visit>
void for_each_register_read(const rtx_insn *insn, Visit visit) {
  note_uses(
      &PATTERN(const_cast<rtx_insn *>(insn)),
      [](rtx *used, void *data) {
        for_each_register(*used, *static_cast<Visit *>(data));
      },
      &visit);
}

template <typename Visit> void for_each_destination(const rtx_insn *insn, Visit visit) {
  note_stores(
      insn,
      [](rtx dest, const_rtx setter, void *data) {
        if (GET_CODE(setter) == SET)
          (*static_cast<Visit *>(data))(SUBREG_P(dest) ? SUBREG_REG(dest) : dest);
      },
      &visit);
}

} // namespace

const UnitTable &unit_table() {
  if (const std::optional<UnitTable> &chosen = settings().machine)
    return *chosen;
  static const LoadedTable shipped = load_unit_table(unit_table_name());
  gcc_assert(shipped.table);
  return *shipped.table;
}

OpClass operation_class(const rtx_insn *insn) {
  if (!NONJUMP_INSN_P(insn))
    return OpClass::branch;
  OpClass slowest = OpClass::alu;
  const auto consider = [&](OpClass kind) {
    if (kind != OpClass::alu &&
        (slowest == OpClass::alu || slowest == OpClass::shift ||
         unit_table()[kind].latency > unit_table()[slowest].latency))
      slowest = kind;
  };
  subrtx_iterator::array_type array;
  FOR_EACH_SUBRTX (iter, array, PATTERN(insn), NONCONST) {
    const_rtx x = *iter;
    if (GET_CODE(x) == SET && MEM_P(SET_DEST(x)))
      return OpClass::store;
    if (GET_CODE(x) == SET && is_shift(SET_SRC(x))) {
      consider(OpClass::shift);
    } else if (MEM_P(x)) {
      consider(FLOAT_MODE_P(GET_MODE(x)) ? OpClass::float_load : OpClass::load);
      iter.skip_subrtxes();
    } else {
      consider(arithmetic_class(x));
    }
  }
  return slowest;
}

std::vector<const rtx_insn *> issued_insns(basic_block bb) {
  std::vector<const rtx_insn *> insns;
  rtx_insn *insn;
  FOR_BB_INSNS (bb, insn)
    if (issues(insn))
      insns.push_back(insn);
  return insns;
}

BlockSchedule::BlockSchedule(basic_block bb)
    : BlockSchedule(bb ? issued_insns(bb) : std::vector<const rtx_insn *>()) {
  if (!bb)
    slots_.claim(OpClass::branch);
}

BlockSchedule::BlockSchedule(std::vector<const rtx_insn *> insns)
    : insns_(std::move(insns)), slots_(unit_table(), collect()) {}

Operations BlockSchedule::collect() const {
  Operations operations;
  std::unordered_map<unsigned, std::uint32_t> writers;
  std::uint32_t last_branch = no_id;
  std::uint32_t last_store = no_id;
  std::vector<std::uint32_t> loads;
  for (const rtx_insn *insn : insns_) {
    const OpClass kind = operation_class(insn);
    const std::uint32_t op = operations.add(kind);
    for_each_register_read(insn, [&](const_rtx reg) {
      if (const auto writer = writers.find(REGNO(reg)); writer != writers.end())
        operations.reads(writer->second);
    });
    for_each_destination(insn, [&](const_rtx dest) {
      if (REG_P(dest))
        writers[REGNO(dest)] = op;
    });

    if (last_branch != no_id)
      operations.reads(last_branch);
    if (kind == OpClass::branch) {
      for (std::uint32_t earlier = last_branch == no_id ? 0 : last_branch; earlier < op;
           ++earlier)
        operations.follows(earlier);
      last_branch = op;
    } else if (contains_mem_rtx_p(PATTERN(insn))) {
      if (last_store != no_id)
        operations.follows(last_store);
      if (kind != OpClass::store) {
        loads.push_back(op);
        continue;
      }
      for (const std::uint32_t load : std::exchange(loads, {}))
        operations.follows(load);
      last_store = op;
    }
  }
  return operations;
}

// An operand that is ready only after the block ends leaves the last cycle.
Window BlockSchedule::after_writes_to(const_rtx x) const {
  const bool reads_memory = contains_mem_rtx_p(const_cast<rtx>(x));
  Window window;
  for (std::uint32_t op = 0; op < insns_.size(); ++op) {
    bool writes = CALL_P(insns_[op]);
    for_each_destination(insns_[op], [&](const_rtx dest) {
      writes |= REG_P(dest) ? reg_overlap_mentioned_p(dest, x) != 0
                            : MEM_P(dest) && reads_memory;
    });
    if (writes)
      window.first =
          std::max(window.first, slots_.issue_cycle(op) +
                                     unit_table()[operation_class(insns_[op])].latency);
  }
  window.first = std::min(window.first, slots_.length() - 1);
  return window;
}

Window BlockSchedule::before_uses_of(const_rtx set) const {
  Window window;
  for (std::uint32_t op = 0; op < insns_.size(); ++op)
    if (CALL_P(insns_[op]) ||
        reg_overlap_mentioned_p(SET_DEST(set), PATTERN(insns_[op])))
      window.last = std::min(window.last, slots_.issue_cycle(op));
  return window;
}

} // namespace preplus
