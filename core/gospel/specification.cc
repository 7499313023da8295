#include "core/gospel/specification.h"

#include "core/gospel/lexer.h"

namespace preplus::gospel {

std::string Specification::quote(const Position &position) const {
  const std::string_view part =
      std::string_view(text).substr(position.begin, position.end - position.begin);
  std::vector<Token> tokens;
  split_into_tokens(part, tokens);
  std::string result;
  std::size_t previous_end = 0;
  for (const Token &token : tokens) {
    const Position &at = token.position;
    result.append(at.begin > previous_end ? " " : "")
        .append(part.substr(at.begin, at.end - at.begin));
    previous_end = at.end;
  }
  return result;
}

std::string describe(const Fault &fault, const std::string &file) {
  return file + ":" + std::to_string(fault.position.line) + ":" +
         std::to_string(fault.position.column) + ": " + fault.cause;
}

NameId root_name(const Node &node) {
  if (node.op == Op::name)
    return node.number;
  return is_attribute(node.op) ? root_name(node.arguments[0]) : no_id;
}

} // namespace preplus::gospel
