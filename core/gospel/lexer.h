// Splits a specification into words, numbers and signs.

#ifndef PREPLUS_CORE_GOSPEL_LEXER_H
#define PREPLUS_CORE_GOSPEL_LEXER_H

#include "core/gospel/specification.h"

namespace preplus::gospel {

struct Token {
  enum Kind { word, number, sign, end } kind;
  // In lower case.
  std::string text;
  std::int64_t value;
  Position position;
};

// Fills TOKENS, of which the last is an `end', or returns the first fault.
std::optional<Fault> split_into_tokens(std::string_view text,
                                       std::vector<Token> &tokens);

} // namespace preplus::gospel

#endif
