// Rewrites terms by the rules of rules.h, so that equal ones mostly come out the same.

#ifndef PREPLUS_CORE_PROOF_NORMAL_FORM_H
#define PREPLUS_CORE_PROOF_NORMAL_FORM_H

#include <optional>

#include "core/proof/terms.h"

namespace preplus::proof {

// A number plus multiples of terms that are no sums.
struct Sum {
  struct Part {
    TermId term;
    std::uint64_t factor;
  };

  unsigned width;
  std::uint64_t constant = 0;
  std::vector<Part> parts = {};
};

constexpr bool is_sum(Op op) {
  return op == Op::add || op == Op::subtract || op == Op::multiply;
}

class Normaliser {
public:
  explicit Normaliser(Terms &terms) : terms_(terms) {}

  // A very deep term stays as it is.
  TermId normal(TermId id);

  // These take and give normal forms.
  Sum as_sum(TermId id);
  TermId from_sum(Sum sum);

  // What BITS bits at ADDRESS are, just after VALUE was stored at PLACE: a part of
  // VALUE, or no_id if they are what they were.  Nothing, if the addresses do not tell.
  std::optional<TermId> after_store(TermId address, unsigned bits, TermId place,
                                    TermId value);

private:
  // Each takes a term with normal operands.  They return no_id if no rule applies.
  TermId rewrite(const Term &term);
  TermId rewrite_sum(TermId id);
  TermId rewrite_extract(TermId x, unsigned offset, unsigned bits);
  TermId rewrite_extension(TermId x, unsigned bits);
  TermId rewrite_bitwise(Op op, TermId a, TermId b);
  TermId rewrite_with_number(Op op, TermId x, std::uint64_t number);
  TermId rewrite_equal(TermId a, TermId b);
  TermId rewrite_less(Op op, TermId a, TermId b);
  TermId rewrite_select(const Term &term);

  void add_to(Sum &sum, TermId id, std::uint64_t factor);
  void gather(Op op, TermId id, std::vector<TermId> &operands) const;
  bool precedes(TermId a, TermId b) const;

  Terms &terms_;
  std::vector<TermId> normal_;
};

} // namespace preplus::proof

#endif
