#include "rtl-passes/resource/path-counters.h"

#include "gcc-support/profile/hot-paths.h"
#include "rtl-passes/common/computations.h"

namespace preplus {

namespace {

// The linker defines symbols for the two ends of a section with such a name.
constexpr char section_name[] = "preplus_paths";
constexpr char library_symbol[] = "__preplus_paths_library_1";

tree new_variable(const char *role, tree type) {
  static unsigned made = 0;
  const std::string name =
      std::string("__preplus_") + role + "_" + std::to_string(made++);
  tree variable =
      build_decl(BUILTINS_LOCATION, VAR_DECL, get_identifier(name.c_str()), type);
  SET_DECL_ASSEMBLER_NAME(variable, DECL_NAME(variable));
  TREE_STATIC(variable) = 1;
  TREE_ADDRESSABLE(variable) = 1;
  DECL_ARTIFICIAL(variable) = 1;
  DECL_IGNORED_P(variable) = 1;
  // Only the run-time library reads it.
  DECL_PRESERVE_P(variable) = 1;
  return variable;
}

tree library_anchor() {
  tree name = get_identifier(library_symbol);
  if (const symtab_node *known = symtab_node::get_for_asmname(name))
    return known->decl;
  tree anchor = build_decl(BUILTINS_LOCATION, VAR_DECL, name, char_type_node);
  SET_DECL_ASSEMBLER_NAME(anchor, name);
  DECL_EXTERNAL(anchor) = 1;
  TREE_PUBLIC(anchor) = 1;
  DECL_ARTIFICIAL(anchor) = 1;
  varpool_node::get_create(anchor);
  return anchor;
}

tree string_address(const std::string &text) {
  return build_string_literal(text.size() + 1, text.c_str());
}

// Emits the `struct function' of gcc-support/profile/runtime/paths.c.
void describe_to_library(tree counters, const PathNumbering &numbering) {
  tree first = fold_convert(ptr_type_node, build_fold_addr_expr(counters));
  const tree fields[] = {
      build_fold_addr_expr(library_anchor()),
      string_address(settings().paths_generate),
      string_address(path_file_key()),
      string_address(std::to_string(numbering.checksum())),
      first,
      fold_build_pointer_plus(first, DECL_SIZE_UNIT(counters)),
  };
  vec<constructor_elt, va_gc> *elements = nullptr;
  for (tree field : fields)
    CONSTRUCTOR_APPEND_ELT(elements, NULL_TREE, fold_convert(ptr_type_node, field));
  tree type = build_array_type_nelts(ptr_type_node, std::size(fields));
  tree record = new_variable("function", type);
  DECL_INITIAL(record) = build_constructor(type, elements);
  TREE_STATIC(DECL_INITIAL(record)) = 1;
  // More alignment would leave gaps in the section.
  DECL_USER_ALIGN(record) = 1;
  set_decl_section_name(record, section_name);
  varpool_node::finalize_decl(record);
}

// Emits DEST = VALUE, if it can in a form that leaves the flags alone.
void assign(rtx dest, rtx value) {
  rtx set = gen_rtx_SET(dest, value);
  if (recog_memoized(make_insn_raw(set)) >= 0)
    emit_insn(set);
  else
    emit_move_insn(dest, force_operand(value, NULL_RTX));
}

class Instrumenter {
public:
  Instrumenter(const FunctionGraph &graph, const PathNumbering &numbering,
               tree counters)
      : graph_(graph), numbering_(numbering), counters_(counters),
        cursor_(gen_reg_rtx(Pmode)), alias_set_(new_alias_set()) {}

  // Returns false, with nothing changed, if some code would destroy a live register.
  bool run() {
    std::vector<std::pair<basic_block, rtx_insn *>> in_blocks;
    std::vector<std::pair<edge, rtx_insn *>> on_edges;
    basic_block bb;
    FOR_EACH_BB_FN (bb, cfun)
      if (rtx_insn *code = sequence_of([&] { emit_for_block(bb->index); })) {
        if (clobbers_live_register(code, bb))
          return false;
        in_blocks.emplace_back(bb, code);
      }
    for (EdgeId e = 0; e < graph_.flow().num_edges(); ++e)
      if (rtx_insn *code = sequence_of([&] { emit_for_edge(e); })) {
        if (clobbers_live_register(code, graph_.gcc_edge(e)->dest))
          return false;
        on_edges.emplace_back(graph_.gcc_edge(e), code);
      }

    for (const auto &[block, code] : in_blocks)
      emit_insn_after_noloc(code, bb_note(block), block);
    for (const auto &[e, code] : on_edges)
      insert_insn_on_edge(code, e);
    commit_edge_insertions();
    return true;
  }

private:
  static HOST_WIDE_INT bytes(PathId paths) { return paths * sizeof(Count); }

  static bool clobbers_live_register(const rtx_insn *code, basic_block bb) {
    HARD_REG_SET written = {};
    for (; code; code = NEXT_INSN(code))
      if (INSN_P(code))
        note_stores(code, record_hard_reg_sets, &written);
    HARD_REG_SET live;
    REG_SET_TO_HARD_REG_SET(live, DF_LR_IN(bb));
    return hard_reg_set_intersect_p(written, live);
  }

  void start(BlockId b) {
    rtx base = force_reg(Pmode, XEXP(DECL_RTL(counters_), 0));
    assign(cursor_, plus_constant(Pmode, base, bytes(numbering_.first_number(b))));
  }

  void advance(PathId paths) {
    if (paths != 0)
      assign(cursor_, plus_constant(Pmode, cursor_, bytes(paths)));
  }

  void count() {
    rtx counter = gen_rtx_MEM(DImode, cursor_);
    set_mem_alias_set(counter, alias_set_);
    rtx value = copy_to_reg(counter);
    assign(value, plus_constant(DImode, value, 1));
    emit_move_insn(copy_rtx(counter), value);
  }

  void emit_for_block(BlockId b) {
    if (numbering_.restarts(b))
      start(b);
    if (numbering_.is_final(b))
      count();
  }

  void emit_for_edge(EdgeId e) {
    if (numbering_.is_fixed(e))
      return;
    if (graph_.flow().from(e) == ENTRY_BLOCK)
      start(ENTRY_BLOCK);
    advance(numbering_.increment(e));
    if (!numbering_.is_cut(e))
      return;
    count();
    if (const BlockId next = graph_.flow().to(e); !numbering_.restarts(next))
      start(next);
  }

  const FunctionGraph &graph_;
  const PathNumbering &numbering_;
  tree counters_;
  rtx cursor_;
  alias_set_type alias_set_;
};

// Returns why the paths are not counted, or nothing.
std::string add_path_counters() {
  const FunctionGraph graph;
  const PathNumbering numbering = number_paths(graph);
  if (numbering.size() == 0)
    return "it has too many edges";
  tree counters =
      new_variable("paths", build_array_type_nelts(uint64_type_node, numbering.size()));
  varpool_node::finalize_decl(counters);
  // Even with no counts, the optimising compile then knows that the file is the right
  // one.
  describe_to_library(counters, numbering);
  // The assembly of a naked function owns every register.
  for (const char *name : {"naked", "no_profile_instrument_function"})
    if (lookup_attribute(name, DECL_ATTRIBUTES(cfun->decl)))
      return std::string("it has the attribute ") + name;
  df_analyze();
  return Instrumenter(graph, numbering, counters).run()
             ? ""
             : "a counter would change the flags";
}

class PathCountersPass final : public Pass {
public:
  void run(PassRun &run) override {
    delete_unreachable_blocks();
    if (const std::string reason = add_path_counters(); !reason.empty())
      run.refuse(function_location(), [&] {
        return std::string("the paths of ") + function_name(cfun) +
               " are not counted: " + reason;
      });
  }
};

} // namespace

std::unique_ptr<Pass> make_path_counters_pass() {
  return std::make_unique<PathCountersPass>();
}

} // namespace preplus
