#include "gcc-support/target/hidden-state.h"

#include "gcc-support/target/traits.h"

namespace preplus {

namespace {

const char *hazard_at_expansion = nullptr;

bool is_thread_local(tree x) { return VAR_P(x) && DECL_THREAD_LOCAL_P(x); }

bool contains(tree x, bool (*test)(tree)) {
  const auto visit = [](tree *part, int *, void *data) {
    return (*static_cast<bool (**)(tree)>(data))(*part) ? *part : NULL_TREE;
  };
  return walk_tree(&x, visit, &test, nullptr) != NULL_TREE;
}

bool has_operand(gimple *stmt, bool (*test)(tree)) {
  for (unsigned i = 0; i < gimple_num_ops(stmt); ++i)
    if (contains(gimple_op(stmt, i), test))
      return true;
  return false;
}

// Whether STMT only loads or stores a thread-local scalar that the target reaches
// without the thread pointer in a register.
bool is_direct_access(gimple *stmt) {
  if (!gimple_assign_single_p(stmt))
    return false;
  const bool stores = is_thread_local(gimple_assign_lhs(stmt));
  tree variable = stores ? gimple_assign_lhs(stmt) : gimple_assign_rhs1(stmt);
  tree other = stores ? gimple_assign_rhs1(stmt) : gimple_assign_lhs(stmt);
  return is_thread_local(variable) && has_direct_thread_access(variable) &&
         !contains(other, is_thread_local);
}

// Whether GCC takes ASSEMBLY for a pure function, though it may read the thread.
bool may_read_thread(const gasm *assembly) {
  if (gimple_asm_volatile_p(assembly))
    return false;
  for (unsigned i = 0; i < gimple_asm_ninputs(assembly); ++i)
    if (!CONSTANT_CLASS_P(TREE_VALUE(gimple_asm_input_op(assembly, i))))
      return names_thread_register(gimple_asm_string(assembly));
  return true;
}

bool reads_thread_pointer(gimple *stmt) {
  if (const auto *assembly = dyn_cast<gasm *>(stmt);
      assembly && may_read_thread(assembly))
    return true;
  return gimple_call_builtin_p(stmt, BUILT_IN_THREAD_POINTER) ||
         (has_operand(stmt, is_thread_local) && !is_direct_access(stmt));
}

// A fiber that is suspended in a call may be resumed by another thread.
bool may_change_thread(gimple *stmt) {
  if (const auto *assembly = dyn_cast<gasm *>(stmt))
    return gimple_asm_volatile_p(assembly);
  return is_gimple_call(stmt) && !gimple_call_internal_p(stmt) &&
         !is_inexpensive_builtin(gimple_call_fndecl(stmt));
}

// What one block does about threads.
struct ThreadUse {
  bool reads = false;
  bool changes = false;
  bool reads_after_change = false;
};

ThreadUse thread_use(basic_block bb) {
  ThreadUse use;
  for (auto at = gsi_start_nondebug_bb(bb); !gsi_end_p(at); gsi_next_nondebug(&at)) {
    gimple *stmt = gsi_stmt(at);
    const bool reads = reads_thread_pointer(stmt);
    const bool changes = may_change_thread(stmt);
    // A call stores its result after it returns.
    const bool stores_result =
        changes && contains(gimple_get_lhs(stmt), is_thread_local);
    use.reads_after_change |= (reads && use.changes) || stores_result;
    use.reads |= reads;
    use.changes |= changes;
  }
  for (edge e : bb->succs)
    for (auto at = gsi_start_nonvirtual_phis(e->dest); !gsi_end_p(at);
         gsi_next_nonvirtual_phi(&at))
      if (contains(PHI_ARG_DEF_FROM_EDGE(at.phi(), e), is_thread_local)) {
        use.reads = true;
        use.reads_after_change |= use.changes;
      }
  return use;
}

// To GCC the thread pointer is a constant, which any pass may keep from an earlier
// read.
bool reads_thread_pointer_after_call() {
  std::vector<ThreadUse> uses(last_basic_block_for_fn(cfun));
  std::vector<basic_block> work;
  basic_block bb;
  FOR_EACH_BB_FN (bb, cfun) {
    const ThreadUse &use = uses[bb->index] = thread_use(bb);
    if (use.reads_after_change)
      return true;
    if (use.changes)
      work.push_back(bb);
  }
  while (!work.empty()) {
    bb = work.back();
    work.pop_back();
    for (edge e : bb->succs) {
      ThreadUse &use = uses[e->dest->index];
      if (use.reads)
        return true;
      if (!std::exchange(use.changes, true))
        work.push_back(e->dest);
    }
  }
  return false;
}

// The allocator may give an MMX register to any value that such a statement reads.
bool uses_overlaid_registers() {
  basic_block bb;
  FOR_EACH_BB_FN (bb, cfun)
    for (auto at = gsi_start_nondebug_bb(bb); !gsi_end_p(at); gsi_next_nondebug(&at))
      if (may_use_overlaid_registers(gsi_stmt(at)))
        return true;
  return false;
}

} // namespace

const char *hidden_state_hazard() {
  if (cfun->curr_properties & PROP_rtl)
    return hazard_at_expansion;
  if (reads_thread_pointer_after_call())
    return "it uses thread-local data after a call, which may return on another thread";
  if (uses_overlaid_registers())
    return "it uses MMX registers, which share their state with the x87";
  return nullptr;
}

bool may_identify_thread(gimple *stmt) {
  if (auto *phi = dyn_cast<gphi *>(stmt))
    for (unsigned i = 0; i < gimple_phi_num_args(phi); ++i)
      if (contains(gimple_phi_arg_def(phi, i), is_thread_local))
        return true;
  // Such are pthread_self, and the function behind errno.
  const bool asks_library = is_gimple_call(stmt) && gimple_call_num_args(stmt) == 0 &&
                            gimple_call_lhs(stmt) &&
                            (gimple_call_flags(stmt) & ECF_CONST);
  return asks_library || reads_thread_pointer(stmt);
}

void remember_hidden_state_hazard() { hazard_at_expansion = hidden_state_hazard(); }

} // namespace preplus
