// A memory reference, taken apart into a linear address.

#ifndef PREPLUS_GIMPLE_PASSES_COMMON_ACCESS_H
#define PREPLUS_GIMPLE_PASSES_COMMON_ACCESS_H

#include "gcc-support/base/gcc-compat.h"

namespace preplus {

// The bytes at `object' + `offset' + the sum of each variable times its stride.
struct Access {
  struct Variable {
    tree name;
    std::int64_t stride;
  };

  tree reference = NULL_TREE;
  // Null if the first variable is a pointer.
  tree object = NULL_TREE;
  std::int64_t offset = 0;
  std::int64_t size = 0;
  // Whether the address is known to be a multiple of the size, or need not be.
  bool is_aligned = false;
  std::vector<Variable> variables;
};

// Keeps every product and sum of offsets and strides far from overflow.
constexpr std::int64_t max_offset = std::int64_t{1} << 28;

// The value of X, if it is an integer small enough to multiply by a stride.
std::optional<std::int64_t> small_constant(tree x);

// The address of REFERENCE alone, without its size.
std::optional<Access> parse_place(tree reference);

// Nothing for a bit-field, a volatile access, a variable size and the like.
std::optional<Access> parse_access(tree reference);

// For &POINTER->FIELD, the pointer and the field's offset.
std::optional<std::pair<tree, std::int64_t>> parse_field_address(tree address);

// Whether two references differ at most in their variables, so that the alias oracle
// makes the same assumptions about both.
bool same_shape(tree a, tree b);

// A copy of REFERENCE without the claims that hold only where it stands.  It reads
// VARIABLES in place of its own, if any are given.
tree portable_copy(tree reference, const std::vector<tree> &variables = {});

// Changes a copy so that it may alias an object of any type.  A speculated access
// needs this: nothing says that the bytes have its type on the new path.
tree untyped(tree copy);

// What LOAD reads, without any type that GCC has given it wrongly.
tree trusted_reference(gimple *load);

// Whether all SIZE bytes from OFFSET lie in OBJECT, and it is sure to exist.
bool lies_inside(tree object, std::int64_t offset, std::int64_t size);

} // namespace preplus

#endif
