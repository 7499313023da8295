#include "core/proof/printing.h"

namespace preplus::proof {

namespace {

constexpr const char *names[] = {
    "",        "v",      "undefined", "state",  "f",     "g",    "load",
    "hidden",  "result", "add",       "sub",    "mul",   "and",  "or",
    "xor",     "sext",   "bits",      "concat", "equal", "less", "less_signed",
    "compare", "test",   "select",    "pack",   "unpack"};
static_assert(std::size(names) == static_cast<std::size_t>(Op::unpack) + 1);

} // namespace

std::string spell(const Terms &terms, TermId id, unsigned depth) {
  const Term term = terms[id];
  if (term.op == Op::number)
    return std::to_string(as_signed(term.detail, term.width));
  std::string text = names[static_cast<std::size_t>(term.op)];
  if (term.op == Op::variable)
    return text + std::to_string(term.variable());
  if (term.op == Op::state)
    return text + std::to_string(term.detail);
  if (term.detail != 0 && term.op != Op::load && term.op != Op::undefined)
    text += std::to_string(term.detail);
  text += "." + std::to_string(term.width);
  for (unsigned i = 0; i < term.arity(); ++i)
    text += (i == 0 ? "(" : ", ") +
            (depth == 0 ? "..." : spell(terms, term.operands[i], depth - 1));
  return term.arity() == 0 ? text : text + ")";
}

} // namespace preplus::proof
