#include "core/proof/terms.h"

#include <algorithm>

namespace preplus::proof {

namespace {

constexpr std::size_t first_capacity = 1024;

// The part of a term's detail that its twin on the other side shares.
std::uint64_t shared_detail(const Term &term) {
  return term.op == Op::load       ? 0
         : term.op == Op::variable ? term.variable()
                                   : term.detail;
}

std::uint64_t hash_of(Op op, unsigned width, std::uint64_t detail,
                      const Operands &operands) {
  const std::uint64_t head = (std::uint64_t{width} << 8) | static_cast<unsigned>(op);
  return blend(
      blend(detail + (head << 40), (std::uint64_t{operands[0]} << 32) | operands[1]),
      operands[2]);
}

} // namespace

bool have_same_head(const Term &a, const Term &b) {
  return a.op == b.op && a.width == b.width && shared_detail(a) == shared_detail(b) &&
         a.arity() == b.arity();
}

Terms::Terms() : slots_(first_capacity, no_id) { terms_.reserve(first_capacity / 2); }

bool Terms::is_undefined(TermId id) const {
  return op(op(id) == Op::extract ? terms_[id].operands[0] : id) == Op::undefined;
}

void Terms::describe(Term &term) const {
  term.traits = (term.op == Op::variable ? Term::has_variable : 0) |
                (term.op == Op::select ? Term::has_select : 0) |
                (term.op == Op::result ? Term::has_result : 0) |
                (term.op == Op::undefined ? Term::has_undefined : 0);
  if (term.op == Op::state) {
    term.traits = Term::has_state | (term.detail != 0 ? Term::has_later_state : 0);
    term.latest_state = std::min<std::uint64_t>(term.detail, UINT8_MAX);
  }
  std::uint64_t shape =
      blend(shared_detail(term), (term.width << 8) | static_cast<unsigned>(term.op));
  unsigned size = 1;
  unsigned depth = 1;
  for (const TermId id : term.operands) {
    if (id == no_id)
      break;
    const Term &operand = terms_[id];
    term.traits |= operand.traits;
    shape = blend(shape, operand.shape);
    term.latest_state = std::max(term.latest_state, operand.latest_state);
    size += operand.size;
    depth = std::max(depth, operand.depth + 1U);
  }
  term.shape = static_cast<std::uint32_t>(shape);
  term.size = std::min<unsigned>(size, UINT16_MAX);
  term.depth = std::min<unsigned>(depth, UINT8_MAX);
}

void Terms::grow() {
  slots_.assign(slots_.size() * 4, no_id);
  for (TermId id = 0; id < terms_.size(); ++id) {
    const Term &term = terms_[id];
    std::size_t slot = hash_of(term.op, term.width, term.detail, term.operands);
    while (slots_[slot &= slots_.size() - 1] != no_id)
      ++slot;
    slots_[slot] = id;
  }
}

TermId Terms::make_raw(Op op, unsigned width, std::uint64_t detail,
                       const Operands &operands) {
  std::size_t slot = hash_of(op, width, detail, operands);
  for (; slots_[slot &= slots_.size() - 1] != no_id; ++slot) {
    const Term &known = terms_[slots_[slot]];
    if (known.detail == detail && known.op == op && known.width == width &&
        known.operands[0] == operands[0] && known.operands[1] == operands[1] &&
        known.operands[2] == operands[2])
      return slots_[slot];
  }
  Term term = {op, 0, static_cast<std::uint16_t>(width), operands, detail, 0, 0, 0, 0};
  describe(term);
  const auto id = static_cast<TermId>(terms_.size());
  slots_[slot] = id;
  terms_.push_back(term);
  if (2 * terms_.size() > slots_.size())
    grow();
  return id;
}

TermId Terms::make(Op op, unsigned width, std::uint64_t detail, TermId a, TermId b,
                   TermId c) {
  TermId simpler = no_id;
  if (op == Op::extract)
    simpler = simpler_extract(a, static_cast<unsigned>(detail), width);
  else if (op == Op::concat)
    simpler = simpler_concat(a, b);
  else if (op == Op::add && is_number(b))
    simpler = simpler_offset(a, terms_[b].detail);
  else if (op == Op::pack || op == Op::unpack)
    simpler = inverse(op, a, b);
  return simpler != no_id ? simpler : make_raw(op, width, detail, {a, b, c});
}

TermId Terms::simpler_extract(TermId x, unsigned offset, unsigned bits) {
  const Term whole = terms_[x];
  if (bits == whole.width)
    return by(Rule::extract_all, x);
  if (whole.op == Op::number)
    return by(Rule::extract_of_number,
              number(bits, offset < max_number_width ? whole.detail >> offset : 0));
  if (whole.op == Op::extract)
    return by(
        Rule::extract_of_extract,
        extract(whole.operands[0], offset + static_cast<unsigned>(whole.detail), bits));
  if (whole.op == Op::sign_extend && offset + bits <= width(whole.operands[0]))
    return by(Rule::extract_of_extension, extract(whole.operands[0], offset, bits));
  if (whole.op != Op::concat)
    return no_id;
  const TermId low = whole.operands[0];
  const TermId high = whole.operands[1];
  const unsigned seam = width(low);
  if (offset + bits <= seam)
    return by(Rule::extract_of_concat, extract(low, offset, bits));
  if (offset >= seam)
    return by(Rule::extract_of_concat, extract(high, offset - seam, bits));
  const TermId first = extract(low, offset, seam - offset);
  return by(Rule::extract_of_concat,
            concat(first, extract(high, 0, offset + bits - seam)));
}

TermId Terms::simpler_concat(TermId low, TermId high) {
  const Term a = terms_[low];
  if (a.op == Op::concat)
    return by(Rule::regroup_concat, concat(a.operands[0], concat(a.operands[1], high)));
  // Only the lowest part of HIGH can join LOW.
  const bool has_rest = op(high) == Op::concat;
  const TermId rest = terms_[high].operands[1];
  const Term b = terms_[has_rest ? terms_[high].operands[0] : high];
  const unsigned bits = a.width + b.width;
  TermId joined = no_id;
  if (a.op == Op::number && b.op == Op::number && bits <= max_number_width)
    joined = by(Rule::join_numbers, number(bits, a.detail | b.detail << a.width));
  else if (b.op == Op::extract && b.detail >= a.width &&
           extract(b.operands[0], b.detail - a.width, a.width) == low)
    joined = by(Rule::join_extracts, extract(b.operands[0], b.detail - a.width, bits));
  return joined != no_id && has_rest ? concat(joined, rest) : joined;
}

TermId Terms::simpler_offset(TermId x, std::uint64_t offset) {
  const Term sum = terms_[x];
  if (offset == 0)
    return by(Rule::join_offsets, x);
  if (sum.op != Op::add || !is_number(sum.operands[1]))
    return no_id;
  const TermId total = number(sum.width, offset + terms_[sum.operands[1]].detail);
  return by(Rule::join_offsets, binary(Op::add, sum.operands[0], total));
}

TermId Terms::inverse(Op op, TermId address, TermId x) {
  const Term &inner = terms_[x];
  const bool undoes = inner.op == (op == Op::pack ? Op::unpack : Op::pack) &&
                      inner.operands[0] == address;
  return undoes ? by(Rule::undo_packing, inner.operands[1]) : no_id;
}

TermId Terms::insert(TermId whole, unsigned offset, TermId part) {
  const unsigned end = offset + width(part);
  if (end < width(whole))
    part = concat(part, extract(whole, end, width(whole) - end));
  return offset == 0 ? part : concat(extract(whole, 0, offset), part);
}

TermId Terms::relation(Relation kind, TermId a, TermId b) {
  switch (kind) {
  case Relation::equal:
    return make(Op::equal, 1, 0, a, b);
  case Relation::less:
    return make(Op::less, 1, 0, a, b);
  case Relation::greater:
    return make(Op::less, 1, 0, b, a);
  case Relation::less_signed:
    return make(Op::less_signed, 1, 0, a, b);
  case Relation::greater_signed:
    return make(Op::less_signed, 1, 0, b, a);
  }
  return no_id;
}

bool Terms::are_alike(TermId a, TermId b) const {
  constexpr unsigned max_size = 256;
  if (a == b)
    return true;
  const Term &x = terms_[a];
  const Term &y = terms_[b];
  if (x.shape != y.shape || x.size > max_size || !have_same_head(x, y) ||
      x.arity() == 0)
    return false;
  for (unsigned i = 0; i < x.arity(); ++i)
    if (!are_alike(x.operands[i], y.operands[i]))
      return false;
  return true;
}

} // namespace preplus::proof
