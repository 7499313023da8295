// The one place that includes GCC's headers and knows how its versions differ.
//
// GCC's headers poison names that the standard library uses, so every standard
// header that the plugin needs is included here first.

#ifndef PREPLUS_GCC_SUPPORT_BASE_GCC_COMPAT_H
#define PREPLUS_GCC_SUPPORT_BASE_GCC_COMPAT_H

#include <algorithm>
#include <array>
#include <cstdint>
#include <deque>
#include <functional>
#include <map>
#include <memory>
#include <numeric>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <unordered_map>
#include <unordered_set>
#include <utility>
#include <vector>

#include <dirent.h>
#include <dlfcn.h>

#include "gcc-plugin.h"

#include "bversion.h"
#include "cpplib.h"

#include "backend.h"
#include "target.h"
#include "rtl.h"
#include "tree.h"
#include "gimple.h"
#include "cfghooks.h"
#include "df.h"
#include "memmodel.h"
#include "tm_p.h"
#include "insn-config.h"
#include "regs.h"
#include "emit-rtl.h"
#include "recog.h"
#include "cgraph.h"
#include "diagnostic.h"
#include "alias.h"
#include "cfganal.h"
#include "cfgcleanup.h"
#include "cfgloop.h"
#include "cfgrtl.h"
#include "context.h"
#include "dumpfile.h"
#include "explow.h"
#include "expr.h"
#include "function-abi.h"
#include "gcse.h"
#include "json.h"
#include "langhooks.h"
#include "opts.h"
#include "output.h"
#include "predict.h"
#include "print-rtl.h"
#include "rtl-iter.h"
#include "timevar.h"
#include "toplev.h"
#include "tree-pass.h"
#include "valtrack.h"
#include "addresses.h"
#include "dce.h"
#include "dojump.h"
#include "gimple-iterator.h"
#include "ifcvt.h"
#include "insn-attr.h"
#include "ira.h"
#include "profile.h"

#include "ssa.h"
#include "attribs.h"
#include "asan.h"
#include "builtins.h"
#include "fold-const.h"
#include "gimple-fold.h"
#include "gimple-pretty-print.h"
#include "gimple-walk.h"
#include "gimplify.h"
#include "stor-layout.h"
#include "tree-affine.h"
#include "tree-cfg.h"
#include "tree-cfgcleanup.h"
#include "tree-dfa.h"
#include "tree-eh.h"
#include "tree-into-ssa.h"
#include "tree-pretty-print.h"
#include "tree-ssa.h"
#include "tree-ssa-loop.h"
#include "tree-ssa-loop-manip.h"
#include "tree-ssa-loop-niter.h"
#include "tree-chrec.h"
#include "tree-scalar-evolution.h"
#include "tree-data-ref.h"
#include "varasm.h"

#include "alloc-pool.h"
#include "internal-fn.h"
#include "sreal.h"
#include "symbol-summary.h"
#include "tree-vrp.h"
#if BUILDING_GCC_MAJOR >= 14
#include "ipa-cp.h"
#endif
#include "ipa-prop.h"
#include "ipa-fnsummary.h"
#include "ipa-inline.h"
#include "ipa-utils.h"

// From optabs.h, which needs a header that GCC does not install.
extern bool can_conditionally_move_p(machine_mode);
#if BUILDING_GCC_MAJOR >= 12
extern rtx emit_conditional_move(rtx, rtx_comparison, rtx, rtx, machine_mode, int);
#else
extern rtx emit_conditional_move(rtx, rtx_code, rtx, rtx, machine_mode, rtx, rtx,
                                 machine_mode, int);

struct rtx_comparison {
  rtx_code code;
  rtx op0;
  rtx op1;
  machine_mode mode;
};

inline rtx emit_conditional_move(rtx target, rtx_comparison test, rtx if_true,
                                 rtx if_false, machine_mode mode, int is_unsigned) {
  return emit_conditional_move(target, test.code, test.op0, test.op1, test.mode,
                               if_true, if_false, mode, is_unsigned);
}
#endif

// Only the C family's compilers have these, and GCC installs no header for the last.
extern cpp_reader *parse_in __attribute__((weak));
mkdeps *cpp_get_deps(cpp_reader *) __attribute__((weak));
void deps_add_dep(mkdeps *, const char *) __attribute__((weak));

#if BUILDING_GCC_MAJOR < 12
inline bool startswith(const char *text, const char *prefix) {
  return strncmp(text, prefix, strlen(prefix)) == 0;
}

inline std::vector<class loop *> loops_list(function *fun, unsigned flags) {
  std::vector<class loop *> loops;
  class loop *each;
  FOR_EACH_LOOP_FN (fun, each, flags)
    loops.push_back(each);
  return loops;
}
#endif

#if BUILDING_GCC_MAJOR < 14
inline gimple *last_nondebug_stmt(basic_block bb) { return last_stmt(bb); }
#endif

#if BUILDING_GCC_MAJOR < 16
inline gimple_seq rewrite_to_defined_unconditional(gimple *stmt) {
  return rewrite_to_defined_overflow(stmt);
}
#endif

namespace preplus {

// Whether if-conversion takes a block of any arithmetic, and counts all of it as a cost
// of the branch however seldom the block runs.
constexpr bool if_conversion_speculates_rare_blocks = BUILDING_GCC_MAJOR >= 15;

// Whether the current function has a call that the source says must be a tail call.
inline bool has_mandatory_tail_call() {
#if BUILDING_GCC_MAJOR >= 15
  return cfun->has_musttail;
#else
  return false;
#endif
}

// VALUE as one line of text.
inline std::string json_line(const json::value &value) {
  pretty_printer printer;
#if BUILDING_GCC_MAJOR >= 14
  value.print(&printer, false);
#else
  value.print(&printer);
#endif
  pp_newline(&printer);
  return pp_formatted_text(&printer);
}

// Calls VISIT on MEMORY and on each earlier state, until a store may change REF.
// GCC's walk gained a callback in the middle of a release series, so its type decides
// what it is given, and not the version.
template <typename Walk = decltype(&walk_non_aliased_vuses)>
void walk_unaliased_states(ao_ref *ref, tree memory, bool by_type,
                           void *(*visit)(ao_ref *, tree, void *), unsigned limit,
                           void *data, Walk walk = walk_non_aliased_vuses) {
  if constexpr (std::is_invocable_v<Walk, ao_ref *, tree, bool, decltype(visit),
                                    std::nullptr_t, std::nullptr_t, unsigned &, void *>)
    walk(ref, memory, by_type, visit, nullptr, nullptr, limit, data);
  else
    walk(ref, memory, by_type, visit, nullptr, nullptr, nullptr, limit, data);
}

// Adds PATH to the rule that -MD writes, if there is one.
inline void add_make_dependence(const char *path) {
  if (&parse_in && parse_in)
    if (mkdeps *deps = cpp_get_deps(parse_in))
      deps_add_dep(deps, path);
}

// While it lives, the RTL is as it was before the changes of the open group.
#if BUILDING_GCC_MAJOR >= 15
class WithoutProposedChanges {
  undo_recog_changes undone_{0};
};
#else
class WithoutProposedChanges {
public:
  WithoutProposedChanges() { temporarily_undo_changes(0); }
  ~WithoutProposedChanges() { redo_changes(0); }
  WithoutProposedChanges(const WithoutProposedChanges &) = delete;
  WithoutProposedChanges &operator=(const WithoutProposedChanges &) = delete;
};
#endif

// While it lives, -Werror turns no warning into an error.
class WithoutWerror {
public:
  WithoutWerror() : was_on_(exchange(false)) {}
  ~WithoutWerror() { exchange(was_on_); }
  WithoutWerror(const WithoutWerror &) = delete;
  WithoutWerror &operator=(const WithoutWerror &) = delete;

private:
  static bool exchange(bool is_on) {
#if BUILDING_GCC_MAJOR >= 14
    const bool was_on = global_dc->warning_as_error_requested_p();
    global_dc->set_warning_as_error_requested(is_on);
    return was_on;
#else
    return std::exchange(global_dc->warning_as_error_requested, is_on);
#endif
  }

  bool was_on_;
};

// While it lives, no warning is given.
class WithoutWarnings {
public:
  WithoutWarnings() : were_off_(std::exchange(are_off(), true)) {}
  ~WithoutWarnings() { are_off() = were_off_; }
  WithoutWarnings(const WithoutWarnings &) = delete;
  WithoutWarnings &operator=(const WithoutWarnings &) = delete;

private:
  static bool &are_off() {
#if BUILDING_GCC_MAJOR >= 14
    return global_dc->m_inhibit_warnings;
#else
    return global_dc->dc_inhibit_warnings;
#endif
  }

  bool were_off_;
};

} // namespace preplus

#endif
