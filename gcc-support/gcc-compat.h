// The one place that includes GCC's headers and knows how its versions differ.
//
// GCC's headers poison names that the standard library uses, so every standard
// header that the plugin needs is included here first.

#ifndef PREPLUS_GCC_SUPPORT_GCC_COMPAT_H
#define PREPLUS_GCC_SUPPORT_GCC_COMPAT_H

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
#include <unordered_map>
#include <unordered_set>
#include <utility>
#include <vector>

#include "gcc-plugin.h"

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
#include "toplev.h"
#include "tree-pass.h"
#include "valtrack.h"
#include "addresses.h"
#include "dce.h"
#include "dojump.h"
#include "gimple-iterator.h"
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

// From optabs.h, which needs a header that GCC does not install.
extern bool can_conditionally_move_p(machine_mode);
extern rtx emit_conditional_move(rtx, rtx_comparison, rtx, rtx, machine_mode, int);

namespace preplus {

// Whether most instructions overwrite an operand, and can take another from memory.
#ifdef TARGET_80387
constexpr bool has_two_address_code = true;
#else
constexpr bool has_two_address_code = false;
#endif

// Whether REGNO belongs to a register stack, such as that of the x87.
inline bool is_stack_register([[maybe_unused]] unsigned regno) {
#ifdef STACK_REGS
  return IN_RANGE(regno, FIRST_STACK_REG, LAST_STACK_REG);
#else
  return false;
#endif
}

} // namespace preplus

#endif
