// Gospel's grammar, by recursive descent.  It also resolves names.
//
// After the first fault the parser sees only the end of the text, so every rule
// returns without more tests.

#include <algorithm>
#include <map>

#include "core/gospel/lexer.h"

namespace preplus::gospel {

namespace {

struct Operator {
  std::string_view spelling;
  Op op;
  int precedence;
};

constexpr int precedence_of_not = 3;
constexpr int precedence_of_sign = 11;
constexpr Operator operators[] = {
    {"or", Op::logical_or, 1},    {"and", Op::logical_and, 2},
    {"==", Op::equal, 4},         {"!=", Op::unequal, 4},
    {"<", Op::less, 4},           {"<=", Op::less_equal, 4},
    {">=", Op::greater_equal, 4}, {">", Op::greater, 4},
    {"|", Op::bit_or, 5},         {"^", Op::bit_xor, 6},
    {"&", Op::bit_and, 7},        {"<<", Op::shift_left, 8},
    {">>", Op::shift_right, 8},   {"+", Op::plus, 9},
    {"-", Op::minus, 9},          {"*", Op::times, 10},
    {"/", Op::divide, 10},        {"%", Op::modulo, 10},
};

constexpr std::pair<std::string_view, Directions> direction_signs[] = {
    {"<", earlier},         {"=", same},
    {">", later},           {"*", any_direction},
    {"<=", earlier | same}, {">=", later | same},
    {"!=", earlier | later}};

constexpr std::string_view keywords[] = {"transformation",
                                         "repeat",
                                         "declaration",
                                         "statement",
                                         "loop",
                                         "nested",
                                         "tight",
                                         "adjacent",
                                         "constant",
                                         "precondition",
                                         "code_pattern",
                                         "depend",
                                         "any",
                                         "all",
                                         "no",
                                         "and",
                                         "or",
                                         "not",
                                         "action",
                                         "move",
                                         "add",
                                         "delete",
                                         "copy",
                                         "modify",
                                         "forall",
                                         "in",
                                         "if"};

bool is_reserved(std::string_view word) {
  return std::count(std::begin(keywords), std::end(keywords), word) != 0 ||
         find(named_constants(), word) || find(functions(), word);
}

std::string spellings(Span<Signature> table) {
  std::string text;
  for (const Signature &entry : table)
    text.append(text.empty() ? "" : ", ").append(entry.spelling);
  return text;
}

class Parser {
public:
  Parser(const std::vector<Token> &tokens, Specification &result)
      : tokens_(tokens), result_(result) {}

  std::optional<Fault> specification() {
    expect("transformation", "TRANSFORMATION");
    if (peek().kind != Token::word || at("declaration"))
      expected("the name of the transformation");
    result_.name = take().text;
    result_.repeats = accept("repeat");
    expect("declaration", "DECLARATION");
    while (!fault_ && !accept("precondition"))
      declaration();
    expect("code_pattern", "CODE_PATTERN");
    do
      clause();
    while (at_clause());
    if (accept("depend"))
      while (at_clause())
        clause();
    expect("action", "any, all, no or ACTION");
    do
      result_.actions.push_back(action());
    while (peek().kind != Token::end);
    return fault_;
  }

private:
  // Counts the depth of the tree under construction, which later passes recurse over.
  class Deeper {
  public:
    explicit Deeper(Parser &parser) : parser_(parser), depth_(parser.depth_) {
      again();
    }
    ~Deeper() { parser_.depth_ = depth_; }

    void again() {
      if (++parser_.depth_ > max_nesting)
        parser_.fail(parser_.peek().position, "nested more deeply than the limit of " +
                                                  std::to_string(max_nesting));
    }

  private:
    Parser &parser_;
    unsigned depth_;
  };

  const Token &peek() const { return fault_ ? tokens_.back() : tokens_[next_]; }
  bool at(std::string_view text) const { return peek().text == text; }

  const Token &take() {
    const Token &token = peek();
    next_ += token.kind != Token::end;
    return token;
  }

  bool accept(std::string_view text) { return at(text) && (take(), true); }

  void expect(std::string_view text, const char *shown = nullptr) {
    if (!accept(text))
      expected(shown ? shown : "'" + std::string(text) + "'");
  }

  void expected(const std::string &what) {
    fail(peek().position,
         "expected " + what + ", but found " +
             (peek().kind == Token::end ? "the end of the file" : quoted(peek())));
  }

  void fail(const Position &position, const std::string &cause) {
    if (!fault_)
      fault_ = Fault{position, cause};
  }

  std::string quoted(const Token &token) const {
    return "'" + result_.quote(token.position) + "'";
  }

  // From START to the last token taken.
  Position since(Position start) const {
    start.end = next_ == 0 ? start.begin : tokens_[next_ - 1].position.end;
    return start;
  }

  static Node node(Op op, const Position &position) {
    Node result;
    result.op = op;
    result.position = position;
    return result;
  }

  // Names

  const Token &new_word() {
    const Token &token = peek();
    if (token.kind != Token::word)
      expected("a name");
    else if (is_reserved(token.text))
      fail(token.position, quoted(token) + " is a reserved word, and cannot be a name");
    else if (ids_.count(token.text) + constants_.count(token.text) != 0)
      fail(token.position, quoted(token) + " is declared twice");
    else if (ids_.size() + constants_.size() == max_names)
      fail(token.position, "more names than the limit of " + std::to_string(max_names));
    return take();
  }

  // What an action creates has no type until the type check.
  NameId declare(Type type) {
    const Token &token = new_word();
    result_.names.push_back({result_.quote(token.position), type, type == Type::none});
    return ids_[token.text] = result_.names.size() - 1;
  }

  NameId declared_name() {
    const auto found = ids_.find(peek().text);
    if (peek().kind != Token::word || is_reserved(peek().text))
      expected("a declared name");
    else if (found == ids_.end())
      fail(peek().position, quoted(peek()) + " is not a declared statement or loop");
    take();
    return fault_ ? 0 : found->second;
  }

  // DECLARATION

  void declaration() {
    if (at("statement") || at("loop")) {
      const Type type = take().text == "loop" ? Type::loop : Type::statement;
      do
        declare(type);
      while (accept(","));
    } else if (accept("nested")) {
      loop_pairs(Pairing::nested);
    } else if (accept("tight")) {
      loop_pairs(Pairing::tight);
    } else if (accept("adjacent")) {
      loop_pairs(Pairing::adjacent);
    } else if (accept("constant")) {
      do
        constant();
      while (accept(","));
    } else {
      expected("STATEMENT, LOOP, NESTED, TIGHT, ADJACENT, CONSTANT or PRECONDITION");
    }
    expect(";");
  }

  void loop_pairs(Pairing pairing) {
    // A loop may be in several pairs.
    const auto member = [&] {
      const auto found = ids_.find(peek().text);
      return found != ids_.end() && result_.names[found->second].type == Type::loop
                 ? declared_name()
                 : declare(Type::loop);
    };
    do {
      const Position start = peek().position;
      expect("(");
      const NameId first = member();
      expect(",");
      const NameId second = member();
      expect(")");
      if (first == second)
        fail(start, "a pair needs two different loops");
      if (result_.pairs.size() == max_names)
        fail(start, "more pairs than the limit of " + std::to_string(max_names));
      result_.pairs.push_back({pairing, first, second, since(start)});
    } while (accept(","));
  }

  void constant() {
    const std::string &name = new_word().text;
    expect("=");
    const int sign = accept("-") ? -1 : 1;
    if (peek().kind != Token::number)
      expected("a number");
    constants_[name] = sign * take().value;
  }

  // PRECONDITION

  bool at_clause() const { return at("any") || at("all") || at("no"); }

  void clause() {
    Clause made{Quantifier::any, {}, {}, peek().position};
    if (result_.clauses.size() == max_clauses)
      fail(made.position,
           "more clauses than the limit of " + std::to_string(max_clauses));
    if (accept("all"))
      made.quantifier = Quantifier::all;
    else if (accept("no"))
      made.quantifier = Quantifier::no;
    else
      expect("any");
    do
      made.names.push_back(declared_name());
    while (accept(","));
    if (accept(":")) {
      Node condition = expression();
      if (condition.op == Op::logical_and)
        made.conditions = std::move(condition.arguments);
      else
        made.conditions.push_back(std::move(condition));
    }
    made.position = since(made.position);
    expect(";");
    result_.clauses.push_back(std::move(made));
  }

  // Operators of at least this PRECEDENCE, and what they join.
  Node expression(int precedence = 0) {
    Deeper deeper(*this);
    const Position start = peek().position;
    Node left = prefixed();
    for (;;) {
      const Operator *found =
          find(Span<Operator>(std::begin(operators), std::end(operators)), peek().text);
      if (!found || found->precedence < precedence)
        return left;
      take();
      const bool joins = found->op == Op::logical_and || found->op == Op::logical_or;
      if (!joins || left.op != found->op) {
        deeper.again();
        left = around(found->op, std::move(left), start);
      }
      left.arguments.push_back(expression(found->precedence + 1));
      left.position = since(start);
    }
  }

  Node around(Op op, Node inner, const Position &start) const {
    Node outer = node(op, since(start));
    outer.arguments.push_back(std::move(inner));
    return outer;
  }

  Node prefixed() {
    const Position start = peek().position;
    if (accept("not"))
      return around(Op::logical_not, expression(precedence_of_not), start);
    if (accept("-"))
      return around(Op::negate, expression(precedence_of_sign), start);
    Deeper deeper(*this);
    Node object = primary();
    while (accept(".")) {
      deeper.again();
      const Signature *attribute = find(attributes(), peek().text);
      if (!attribute)
        expected("an attribute (" + spellings(attributes()) + ")");
      take();
      object = around(attribute ? attribute->op : Op::number, std::move(object), start);
    }
    return object;
  }

  Node primary() {
    if (accept("(")) {
      Node inner = expression();
      expect(")");
      return inner;
    }
    const Token &token = peek();
    Node made = node(Op::number, token.position);
    if (const Signature *function = find(functions(), token.text))
      return call(*function);
    if (const NamedConstant *named = find(named_constants(), token.text)) {
      made.op = Op::constant;
      made.type = named->type;
      made.number = named->value;
    } else if (token.kind == Token::number) {
      made.number = token.value;
    } else if (constants_.count(token.text) != 0) {
      made.number = constants_[token.text];
    } else if (ids_.count(token.text) != 0) {
      made.op = Op::name;
      made.number = ids_[token.text];
    } else if (token.kind != Token::word || is_reserved(token.text)) {
      expected("an expression");
    } else if (tokens_[next_ + 1].text == "(") {
      expected("a function (" + spellings(functions()) + ")");
    } else {
      fail(token.position, quoted(token) + " is not declared");
    }
    take();
    return made;
  }

  Node call(const Signature &function) {
    Node made = node(function.op, take().position);
    arguments(made, function.arity());
    if (is_data_dependence(made.op) && accept(","))
      made.directions = direction_vector();
    expect(")");
    made.position = since(made.position);
    return made;
  }

  // Leaves the bracket open.
  void arguments(Node &made, std::size_t count) {
    expect("(");
    if (made.op == Op::add && accept("if"))
      made.op = Op::add_test;
    for (std::size_t i = 0; i < count; ++i) {
      if (i > 0)
        expect(",");
      made.arguments.push_back(expression());
    }
  }

  std::vector<Directions> direction_vector() {
    std::vector<Directions> vector;
    expect("(", "a direction vector, such as (<, =)");
    do {
      const auto *sign =
          std::find_if(std::begin(direction_signs), std::end(direction_signs),
                       [&](const auto &entry) { return at(entry.first); });
      if (sign == std::end(direction_signs))
        expected("a direction: <, =, >, <=, >=, != or *");
      else
        vector.push_back(sign->second);
      take();
    } while (accept(","));
    expect(")");
    return vector;
  }

  // ACTION

  Node action() {
    const Deeper deeper(*this);
    Node made = node(Op::when, peek().position);
    if (accept("forall")) {
      made.op = Op::forall;
      Node name = node(Op::name, peek().position);
      made.number = name.number = declared_name();
      made.arguments.push_back(accept("in") ? expression() : std::move(name));
    } else if (accept("if")) {
      made.arguments.push_back(expression());
    } else {
      return primitive();
    }
    made.position = since(made.position);
    expect("{");
    while (!fault_ && !accept("}"))
      made.body.push_back(action());
    return made;
  }

  Node primitive() {
    static constexpr std::pair<std::string_view, Op> verbs[] = {
        {"move", Op::move}, {"add", Op::add},       {"delete", Op::remove},
        {"copy", Op::copy}, {"modify", Op::modify},
    };
    Node made = node(Op::number, peek().position);
    for (const auto &[spelling, op] : verbs)
      if (at(spelling))
        made.op = op;
    if (made.op == Op::number)
      expected("move, add, delete, copy, modify, forall or if");
    take();
    arguments(made, made.op == Op::remove ? 1 : 2);
    made.number = no_id;
    if (creates(made.op) && accept(","))
      made.number = declare(Type::none);
    expect(")");
    made.position = since(made.position);
    expect(";");
    return made;
  }

  static bool creates(Op op) {
    return op == Op::add || op == Op::add_test || op == Op::copy;
  }

  const std::vector<Token> &tokens_;
  Specification &result_;
  std::size_t next_ = 0;
  unsigned depth_ = 0;
  std::optional<Fault> fault_;
  std::map<std::string, NameId> ids_;
  std::map<std::string, std::int64_t> constants_;
};

} // namespace

std::optional<Fault> read_specification(std::string_view text, Specification &result) {
  if (text.size() > max_bytes)
    return Fault{{},
                 "longer than the limit of " + std::to_string(max_bytes) + " bytes"};
  result = {};
  result.text = text;
  std::vector<Token> tokens;
  if (std::optional<Fault> fault = split_into_tokens(text, tokens))
    return fault;
  if (std::optional<Fault> fault = Parser(tokens, result).specification())
    return fault;
  return check_types(result);
}

} // namespace preplus::gospel
