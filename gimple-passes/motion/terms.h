// Value numbering, and translation of values through PHIs.
//
// A term says how to compute a value from leaves, which are constants and SSA names
// that we cannot see into.  So it spans a whole chain of statements, and stays
// meaningful above them, as far up as its home.  A load reads a state of memory: the
// nearest virtual definition that may have changed its bytes.
//
// Terms with one number have one value.  They may still differ in the types through
// which they load, and so in the stores that they can pass.

#ifndef PREPLUS_GIMPLE_PASSES_MOTION_TERMS_H
#define PREPLUS_GIMPLE_PASSES_MOTION_TERMS_H

#include "gcc-support/profile/function-graph.h"
#include "gimple-passes/common/access.h"

namespace preplus {

using TermId = std::uint32_t;

// An address, with the arithmetic behind its variables multiplied out.
struct Sum {
  struct Part {
    TermId term;
    std::int64_t stride;
  };

  tree object = NULL_TREE;
  std::int64_t offset = 0;
  std::vector<Part> parts;
};

struct Term {
  enum Kind : std::uint8_t { leaf, operation, address, load };

  Kind kind = leaf;
  tree_code code = ERROR_MARK;
  // For an address, the type of what is there.
  tree type = NULL_TREE;
  // A leaf's name or constant, an address's model reference, or a load's state.
  tree detail = NULL_TREE;
  // An address has its variables, and a load its address.
  std::vector<TermId> operands;

  std::uint32_t number = no_id;
  // Addresses with one number differ by their offsets alone.
  Sum sum = {};
  // The last block that defines a leaf, and whether it does so other than by a PHI.
  basic_block home = nullptr;
  bool pinned = false;
  unsigned depth = 0;

  bool is_pinned_in(basic_block bb) const { return home == bb && pinned; }
};

// What may show that a store misses a load.  Types do so only for a load that the
// program is sure to make after the store, which otherwise may reuse its bytes.
enum class Evidence { addresses, types };

// Stays valid while statements are added, names replaced, and statements that are no
// leaves removed through `forget'.  The graph and the stores must not change.
class Terms {
public:
  explicit Terms(const FunctionGraph &graph);

  const Term &operator[](TermId id) const { return terms_[id]; }
  const Access &model(TermId address) const;
  // The constant that TERM is, or null.
  tree constant(TermId term) const;

  TermId of(tree operand);
  // Of the reference, or no_id.
  TermId address_of(tree reference);
  // Whether NAME is defined by a statement that its term describes.
  bool is_computed(tree name);

  // The term at the source of E that equals ID after the PHIs of its destination,
  // which must not pin it.  Returns no_id if there is none.
  TermId translate(TermId id, edge e);

  // The names that the function came with that have TERM's value.
  Span<tree> leaders(TermId term) const { return leaders_[terms_[term].number]; }
  // One that is defined in BB; one that can be read at the end of BB.  Or null.
  tree leader_in(TermId term, basic_block bb) const;
  tree leader_after(TermId term, basic_block bb) const;
  void forget(tree name);
  // Whether the program may get TERM's value from a statement that has run by the end
  // of BB, and not from one that is still to come.
  bool may_precede(TermId term, basic_block bb) const;

  tree memory_after(basic_block bb) const { return memory_after_[bb->index]; }
  // Whether LOAD would still read its state at the end of BB.
  bool is_current_after(TermId load, basic_block bb, Evidence evidence);

private:
  using Key = std::vector<std::int64_t>;

  void number_statement(gimple *stmt);
  TermId make_leaf(tree x);
  TermId make_operation(tree_code code, tree type, std::vector<TermId> operands);
  TermId fold(tree_code code, tree type, const std::vector<TermId> &operands);
  TermId make_address(tree model, std::vector<TermId> variables);
  void add_to(Sum &sum, TermId id, std::int64_t stride);
  TermId make_load(TermId address, tree state);
  tree state_after(TermId address, basic_block bb, Evidence evidence);
  TermId intern(Term term, const Key &value);
  void add_home(Term &term, basic_block home, bool pinned) const;
  std::int64_t type_number(tree type);

  std::vector<std::uint32_t> rank_;
  std::vector<tree> memory_after_;
  // A deque keeps references valid as terms are added.
  std::deque<Term> terms_;
  std::map<Key, TermId> by_spelling_;
  std::map<Key, std::uint32_t> numbers_;
  std::vector<std::vector<tree>> leaders_;
  // The numbers that have, or had, a leader that is not in their list.
  std::set<std::uint32_t> unlisted_;
  std::unordered_map<tree, TermId> of_operand_;
  std::unordered_map<tree, Access> models_;
  std::map<Key, std::vector<tree>> shapes_;
  std::unordered_multimap<hashval_t, tree> constants_;
  std::vector<tree> types_;
  std::unordered_map<tree, std::int64_t> type_numbers_;
  std::map<std::pair<TermId, edge>, TermId> translations_;
};

} // namespace preplus

#endif
