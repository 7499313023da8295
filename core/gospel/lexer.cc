#include "core/gospel/lexer.h"

#include <algorithm>
#include <charconv>
#include <cstdio>

#include "core/base/text.h"

namespace preplus::gospel {

namespace {

constexpr std::size_t max_word = 64;
// Those that start another come after it.
constexpr std::string_view signs[] = {"==", "!=", "<=", ">=", "<<", ">>", "<", ">", "=",
                                      "(",  ")",  "{",  "}",  ",",  ";",  ":", ".", "+",
                                      "-",  "*",  "/",  "%",  "&",  "|",  "^"};

bool is_digit(char c) { return c >= '0' && c <= '9'; }

bool is_word_character(char c) {
  return is_digit(c) || c == '_' || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

std::string unexpected(char c) {
  if (c > ' ' && c < 0x7f)
    return std::string("unexpected character '") + c + "'";
  char byte[8];
  std::snprintf(byte, sizeof byte, "0x%02x", static_cast<unsigned char>(c));
  return std::string("unexpected byte ") + byte +
         "; outside comments, a specification is ASCII text";
}

} // namespace

std::optional<Fault> split_into_tokens(std::string_view text,
                                       std::vector<Token> &tokens) {
  unsigned line = 1;
  std::size_t line_start = 0;
  std::size_t at = 0;
  const auto position = [&](std::size_t length) {
    return Position{line, static_cast<unsigned>(at - line_start + 1), at, at + length};
  };
  while (at < text.size()) {
    const std::string_view rest = text.substr(at);
    const char c = rest[0];
    std::size_t length = 1;
    if (c == '\n' || c == '\r') {
      length += rest.substr(0, 2) == "\r\n";
      ++line;
      line_start = at + length;
    } else if (c == '#') {
      length = std::min(rest.find_first_of("\r\n"), rest.size());
    } else if (is_word_character(c)) {
      length =
          std::find_if_not(rest.begin(), rest.end(), is_word_character) - rest.begin();
      if (length > max_word)
        return Fault{position(length), "a word may have at most " +
                                           std::to_string(max_word) + " characters"};
      Token token{is_digit(c) ? Token::number : Token::word,
                  lower_case(rest.substr(0, length)), 0, position(length)};
      if (token.kind == Token::number) {
        const char *end = rest.data() + length;
        const auto [stop, error] = std::from_chars(rest.data(), end, token.value);
        if (stop != end || error != std::errc())
          return Fault{token.position,
                       "'" + token.text + "' is not a decimal number below 2^63"};
      }
      tokens.push_back(std::move(token));
    } else if (c != ' ' && c != '\t' && c != '\f') {
      const std::string_view *sign =
          std::find_if(std::begin(signs), std::end(signs), [&](std::string_view each) {
            return rest.substr(0, each.size()) == each;
          });
      if (sign == std::end(signs))
        return Fault{position(1), unexpected(c)};
      length = sign->size();
      tokens.push_back({Token::sign, std::string(*sign), 0, position(length)});
    }
    at += length;
  }
  tokens.push_back({Token::end, "", 0, position(0)});
  return std::nullopt;
}

} // namespace preplus::gospel
