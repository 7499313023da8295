#include "gimple-passes/gospel/variables.h"

#include "gimple-passes/gospel/editor.h"
#include "gimple-passes/common/statements.h"

namespace preplus::gospel {

namespace {

void drop_memory_names(basic_block bb) {
  if (gphi *merge = get_virtual_phi(bb)) {
    mark_virtual_phi_result_for_renaming(merge);
    remove_statement(merge);
  }
  each_statement(bb, [](gimple *stmt) {
    if (tree state = is_phi(stmt) ? NULL_TREE : gimple_vdef(stmt)) {
      mark_virtual_operand_for_renaming(state);
      gimple_set_vdef(stmt, gimple_vop(cfun));
      release_ssa_name(state);
    }
    return true;
  });
}

void forget_value(gimple *debug) {
  gimple_debug_bind_reset_value(debug);
  update_stmt(debug);
}

// Whether each SSA name is defined wherever BB and the edges from it read it.  SEEN has
// the names that BB and its dominators define.
bool has_definitions(basic_block bb, std::unordered_set<tree> &seen) {
  const auto is_defined = [&](tree x) {
    return TREE_CODE(x) != SSA_NAME || SSA_NAME_IS_DEFAULT_DEF(x) ||
           (seen.count(x) != 0 &&
            dominated_by_p(CDI_DOMINATORS, bb, block_defining(x)));
  };
  for (gphi_iterator at = gsi_start_phis(bb); !gsi_end_p(at); gsi_next(&at))
    seen.insert(gimple_phi_result(at.phi()));
  for (auto at = gsi_start_bb(bb); !gsi_end_p(at); gsi_next(&at)) {
    gimple *stmt = gsi_stmt(at);
    if (!each_name_used(stmt, is_defined)) {
      if (!is_gimple_debug(stmt))
        return false;
      forget_value(stmt);
    }
    each_name_defined(stmt, [&](tree name) { return seen.insert(name), true; });
  }
  for (edge e : bb->succs)
    for (gphi_iterator at = gsi_start_phis(e->dest); !gsi_end_p(at); gsi_next(&at))
      if (is_visible(at.phi()) && !is_defined(PHI_ARG_DEF_FROM_EDGE(at.phi(), e)))
        return false;
  return true;
}

} // namespace

tree Variables::temporary(tree type, const char *name) {
  return variables_.emplace_back(create_tmp_reg(TYPE_MAIN_VARIANT(type), name));
}

tree Variables::of(tree value) const {
  value = unshare_expr(value);
  for_each_name(&value, [&](tree *name) {
    if (const auto found = variable_of_.find(*name); found != variable_of_.end())
      *name = found->second;
  });
  return value;
}

void Variables::note_passing(gimple *stmt) {
  passing_.push_back(stmt);
  is_passing_.insert(stmt);
}

void Variables::note_copy(gimple *original, gimple *copy) {
  if (is_passing_.count(original) != 0)
    note_passing(copy);
}

void Variables::pass_at_end(basic_block bb, tree variable, tree value) {
  gimple *stmt = gimple_build_assign(variable, unshare_expr(value));
  gimple_stmt_iterator last = gsi_last_bb(bb);
  if (!gsi_end_p(last) && stmt_ends_bb_p(gsi_stmt(last)))
    gsi_insert_before(&last, stmt, GSI_SAME_STMT);
  else
    gsi_insert_after(&last, stmt, GSI_NEW_STMT);
  note_passing(stmt);
}

// Each value passes through a variable of its own, since PHIs read before they write.
void Variables::replace_phis(basic_block bb, const Header *header) {
  std::vector<std::pair<tree, tree>> results;
  for (gphi_iterator at = gsi_start_phis(bb); !gsi_end_p(at);) {
    gphi *phi = at.phi();
    tree result = gimple_phi_result(phi), variable = variable_of_[result];
    if (!header || result != header->lcv) {
      tree passed = temporary(TREE_TYPE(result), get_name(result));
      for (edge e : bb->preds)
        pass_at_end(e->src, header && e == header->entry ? variable : passed,
                    PHI_ARG_DEF_FROM_EDGE(phi, e));
      results.emplace_back(variable, passed);
    }
    remove_phi_node(&at, false);
  }
  for (const auto &[variable, passed] : results)
    if (header) {
      pass_at_end(header->latch->src, variable, passed);
    } else {
      gimple_stmt_iterator first = gsi_after_labels(bb);
      gsi_insert_before(&first, gimple_build_assign(variable, passed), GSI_NEW_STMT);
      note_passing(gsi_stmt(first));
    }
}

void Variables::replace_name(tree name, const std::unordered_set<basic_block> &region) {
  tree variable = variable_of_[name];
  gimple *reader;
  imm_use_iterator readers;
  FOR_EACH_IMM_USE_STMT (reader, readers, name) {
    if (is_gimple_debug(reader) && region.count(gimple_bb(reader)) == 0) {
      forget_value(reader);
      continue;
    }
    use_operand_p use;
    FOR_EACH_IMM_USE_ON_STMT (use, readers) {
      tree value = variable;
      if (auto *phi = dyn_cast<gphi *>(reader)) {
        value = make_ssa_name(TREE_TYPE(name));
        pass_at_end(gimple_phi_arg_edge(phi, PHI_ARG_INDEX_FROM_USE(use))->src, value,
                    variable);
      }
      SET_USE(use, value);
    }
    update_stmt(reader);
  }
}

void Variables::demote(const std::vector<basic_block> &blocks,
                       const std::vector<Header> &headers) {
  std::vector<gimple *> definitions;
  for (basic_block bb : blocks) {
    drop_memory_names(bb);
    each_statement(bb, [&](gimple *stmt) {
      if (!is_phi(stmt))
        definitions.push_back(stmt);
      return each_name_defined(stmt, [&](tree name) {
        names_.push_back(name);
        return variable_of_[name] = temporary(TREE_TYPE(name), get_name(name)), true;
      });
    });
  }
  for (basic_block bb : blocks) {
    const auto header =
        std::find_if(headers.begin(), headers.end(),
                     [&](const Header &h) { return h.entry->dest == bb; });
    replace_phis(bb, header == headers.end() ? nullptr : &*header);
  }
  const std::unordered_set<basic_block> region(blocks.begin(), blocks.end());
  for (tree name : names_)
    replace_name(name, region);
  for (gimple *stmt : definitions) {
    def_operand_p definition;
    ssa_op_iter iter;
    FOR_EACH_SSA_DEF_OPERAND(definition, stmt, iter, SSA_OP_DEF) {
      SET_DEF(definition, variable_of_[DEF_FROM_PTR(definition)]);
    }
    update_stmt(stmt);
  }
}

void Variables::propagate_copies() {
  for (gimple *stmt : passing_) {
    if (!gimple_bb(stmt) || !gimple_assign_single_p(stmt))
      continue;
    tree name = gimple_assign_lhs(stmt), value = gimple_assign_rhs1(stmt);
    for (gimple *reader : uses_of(name))
      if (goes_in_directly(reader, value) &&
          !obstacle_to_replacing(nullptr, reader, name, value))
        substitute(reader, name, value);
    if (has_zero_uses(name))
      remove_statement(stmt);
  }
}

bool Variables::restore() {
  for (tree name : names_)
    release_ssa_name(name);
  mark_virtual_operands_for_renaming(cfun);
  update_ssa(TODO_update_ssa);
  for (tree variable : variables_)
    if (tree unset = ssa_default_def(cfun, variable); unset && !has_zero_uses(unset))
      return false;
  std::unordered_set<tree> seen;
  for (basic_block bb : blocks_in_order())
    if (!has_definitions(bb, seen))
      return false;
  propagate_copies();
  return true;
}

} // namespace preplus::gospel
