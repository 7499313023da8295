#include "rtl-passes/validate/alias-oracle.h"

namespace preplus::validate {

namespace {

// The number of the inlined call whose `restrict' MEM relies on, or 0.
unsigned inlined_clique(const_rtx mem) {
  tree base = MEM_EXPR(mem);
  while (base && handled_component_p(base))
    base = TREE_OPERAND(base, 0);
  if (!base || (TREE_CODE(base) != MEM_REF && TREE_CODE(base) != TARGET_MEM_REF))
    return 0;
  return MR_DEPENDENCE_CLIQUE(base) > 1 ? MR_DEPENDENCE_CLIQUE(base) : 0;
}

// Whether the two addresses differ only in their displacements.
bool are_spelled_alike(const_rtx a, const_rtx b) {
  poly_int64 displacement;
  const_rtx base = strip_offset(XEXP(a, 0), &displacement);
  return !CONSTANT_P(base) &&
         rtx_equal_p(base, strip_offset(XEXP(b, 0), &displacement));
}

// ADDRESS, with an unknown in place of each register that OTHER mentions too.
rtx without_shared_registers(rtx address, const_rtx other) {
  address = copy_rtx(address);
  subrtx_ptr_iterator::array_type array;
  FOR_EACH_SUBRTX_PTR (iter, array, &address, NONCONST)
    if (REG_P(**iter) && reg_overlap_mentioned_p(**iter, other))
      **iter = gen_rtx_SCRATCH(GET_MODE(**iter));
  return address;
}

} // namespace

AliasOracle::~AliasOracle() {
  if (is_started_)
    end_alias_analysis();
}

bool AliasOracle::may_alias(proof::Reference load, proof::Reference store,
                            proof::Side side) {
  if (!std::exchange(is_started_, true))
    init_alias_analysis();
  const_rtx written = references_[store];
  rtx read = shallow_copy_rtx(references_[load]);
  // GCC would take the registers to have one value in both, and the prover has just
  // found that it cannot tell.
  if (are_spelled_alike(read, written) && GET_MODE(written) != BLKmode)
    XEXP(read, 0) = XEXP(written, 0);
  else
    XEXP(read, 0) = without_shared_registers(XEXP(read, 0), XEXP(written, 0));
  // The two may belong to different calls of the inlined function.
  if (inlined_clique(read) != 0 && inlined_clique(read) == inlined_clique(written)) {
    set_mem_expr(read, NULL_TREE);
    clear_mem_offset(read);
  }
  // Types tell of a load that the program had after the store.  They say nothing of one
  // that has sunk there, since a store may give its bytes a new type.
  return side == proof::Side::before ? true_dependence(written, GET_MODE(written), read)
                                     : anti_dependence(read, written);
}

} // namespace preplus::validate
