#include "gimple-passes/motion/witnesses.h"

#include "gimple-passes/common/statements.h"

namespace preplus {

namespace {

// The blocks that one search may visit.
constexpr std::size_t max_blocks = 64;
// Bytes between two witnesses this close share a page with one of them.
constexpr std::int64_t max_gap = 512;

// The greatest value of INDEX, if its own arithmetic shows that it is small and not
// negative.  GCC's ranges will not do: they may hold only under a guard.
std::optional<std::int64_t> bound_of(const Terms &terms, const Term &index) {
  constexpr unsigned max_precision = 16;
  std::optional<std::int64_t> bound;
  if (index.code == BIT_AND_EXPR)
    bound = small_constant(terms.constant(index.operands[1]));
  if (index.code == NOP_EXPR) {
    const Term &narrow = terms[index.operands[0]];
    const unsigned precision = TYPE_PRECISION(narrow.type);
    if (precision < TYPE_PRECISION(index.type) && precision <= max_precision &&
        TYPE_UNSIGNED(narrow.type) && type_has_mode_precision_p(narrow.type))
      bound = (std::int64_t{1} << precision) - 1;
    else if (precision < TYPE_PRECISION(index.type) ||
             (precision == TYPE_PRECISION(index.type) && TYPE_UNSIGNED(index.type)))
      bound = bound_of(terms, narrow);
  }
  return bound.value_or(-1) >= 0 ? bound : std::nullopt;
}

} // namespace

bool Witnesses::is_readable_after(TermId address, basic_block bb) {
  // A wider load may need an alignment that holds only under its guard.
  if (terms_.model(address).size > UNITS_PER_WORD)
    return false;
  return is_in_object(address) ||
         (is_touched(address, End::first, bb) && is_touched(address, End::last, bb));
}

const Witnesses::Summary &Witnesses::summary(basic_block bb) {
  const auto [entry, is_new] = summaries_.try_emplace(bb);
  Summary &result = entry->second;
  if (is_new)
    for_each_statement(bb, [&](gimple *stmt) {
      if (interrupts(stmt)) {
        result = {true, {}};
      } else if (gimple_assign_single_p(stmt) && gimple_vuse(stmt) &&
                 !gimple_clobber_p(stmt)) {
        tree reference = gimple_op(stmt, gimple_vdef(stmt) ? 0 : 1);
        if (const TermId address = terms_.address_of(reference); address != no_id)
          result.touched.push_back(address);
      }
    });
  return result;
}

bool Witnesses::is_in_object(TermId address) const {
  const Access &access = terms_.model(address);
  const Sum &sum = terms_[address].sum;
  // A pointer's alignment may hold only under its guard.
  if (!sum.object || (STRICT_ALIGNMENT && !(access.object && access.is_aligned)))
    return false;
  std::int64_t size = access.size;
  for (const auto &[term, stride] : sum.parts) {
    const auto bound = bound_of(terms_, terms_[term]);
    if (!bound || stride < 0 || stride > max_offset)
      return false;
    size += *bound * stride;
  }
  return lies_inside(sum.object, sum.offset, size);
}

// Whether WITNESS reaches as far as one END of the bytes at ADDRESS.
bool Witnesses::covers(TermId witness, TermId address, End end) const {
  const Term &known = terms_[witness];
  const Term &wanted = terms_[address];
  if (known.number != wanted.number)
    return false;
  const Access &known_access = terms_.model(witness);
  const Access &wanted_access = terms_.model(address);
  const std::int64_t distance = wanted.sum.offset - known.sum.offset;
  if (STRICT_ALIGNMENT &&
      (distance % wanted_access.size != 0 || !known_access.is_aligned ||
       known_access.size < wanted_access.size))
    return false;
  const std::int64_t margin =
      end == End::first ? distance : known_access.size - wanted_access.size - distance;
  return margin >= 0 && margin <= max_gap;
}

bool Witnesses::is_touched(TermId address, End end, basic_block bb) {
  std::vector<std::pair<basic_block, TermId>> points = {{bb, address}};
  for (std::size_t i = 0; i < points.size(); ++i) {
    const auto [block, wanted] = points[i];
    const Summary &here = summary(block);
    if (std::any_of(here.touched.begin(), here.touched.end(),
                    [&, wanted = wanted](TermId witness) {
                      return covers(witness, wanted, end);
                    }))
      continue;
    if (here.interrupts || terms_[wanted].is_pinned_in(block) ||
        block == ENTRY_BLOCK_PTR_FOR_FN(cfun) || points.size() > max_blocks)
      return false;
    for (edge e : block->preds) {
      const std::pair point(e->src, terms_.translate(wanted, e));
      if (point.second == no_id)
        return false;
      if (std::find(points.begin(), points.end(), point) == points.end())
        points.push_back(point);
    }
  }
  return true;
}

} // namespace preplus
