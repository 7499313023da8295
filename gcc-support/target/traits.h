// What is true of one target alone.

#ifndef PREPLUS_GCC_SUPPORT_TARGET_TRAITS_H
#define PREPLUS_GCC_SUPPORT_TARGET_TRAITS_H

#include "gcc-support/base/gcc-compat.h"

namespace preplus {

#if defined(TARGET_80387)
#define PREPLUS_X86
#elif defined(GCC_AARCH64_H)
#define PREPLUS_AARCH64
#elif defined(AR_PFS_REGNUM)
#define PREPLUS_IA64
#endif

// Whether most instructions overwrite an operand, and can take another from memory.
#ifdef PREPLUS_X86
constexpr bool has_two_address_code = true;
#else
constexpr bool has_two_address_code = false;
#endif

// Whether the code spells out its cycles, in bundles and stop bits; and whether a
// scaled term is a product even outside an address, where GCC's simplifier makes it a
// shift.
#ifdef PREPLUS_IA64
constexpr bool has_bundles = true;
constexpr bool scales_by_product = true;
#else
constexpr bool has_bundles = false;
constexpr bool scales_by_product = false;
#endif

// The last of GCC's passes that changes the cost of the code much.
constexpr const char *last_costly_pass = has_bundles ? "mach" : "bbro";

// The shipped unit table that describes the target.
const char *unit_table_name();

// Whether a jump through a table may be copied, and leave the table where it is.
bool jumps_can_share_a_table();

// Whether arithmetic on half a word clears the other half.
bool half_words_extend_by_zeros();

// Whether REGNO belongs to a register stack, such as that of the x87.
bool is_stack_register(unsigned regno);

// Whether hard register TO may take the place of FROM, as far as the target objects.
bool may_rename_register(unsigned from, unsigned to);

// Whether computing in MODE, or using hard register REG, does nothing that the RTL does
// not show.  Only the kinds of register that are known to be so count.
bool is_plain_mode(machine_mode mode);
bool is_plain_register(const_rtx reg);

// Whether a use of hard register REG is known to change state that the RTL does not
// show.  The validator goes by this list, and the passes by the one above.
bool has_hidden_effect(const_rtx reg);

// Whether the return address arrives in hard register REGNO, where the unwinder looks
// for it until it is saved.
bool is_link_register(unsigned regno);

// Whether hard register REGNO is reserved for the thread pointer.
bool is_thread_register(unsigned regno);

// Whether the text of an asm mentions such a register, or a segment.
bool names_thread_register(const char *assembly);

// Whether one instruction loads or stores the thread-local VARIABLE, by way of a
// segment.
bool has_direct_thread_access(tree variable);

// Whether STMT may need, or release, registers that are laid over another unit's, as
// MMX's are over the x87's.
bool may_use_overlaid_registers(gimple *stmt);

} // namespace preplus

#endif
