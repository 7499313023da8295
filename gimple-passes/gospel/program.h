// The current function, as the search sees it: its statements, their order, and paths.
//
// Whatever takes more than constant time is charged to the budget.  Once that is spent,
// answers may be wrong, and the search drops what it was looking at.

#ifndef PREPLUS_GIMPLE_PASSES_GOSPEL_PROGRAM_H
#define PREPLUS_GIMPLE_PASSES_GOSPEL_PROGRAM_H

#include "gimple-passes/gospel/attributes.h"

namespace preplus::gospel {

// An enumeration stops, and returns false, as soon as its visitor does.
using Visitor = std::function<bool(gimple *)>;

class Budget {
public:
  void reset(std::int64_t steps) { left_ = steps; }
  void grant(std::int64_t steps) { left_ = std::max<std::int64_t>(left_, 0) + steps; }
  bool spend(std::int64_t steps = 1) { return (left_ -= steps) >= 0; }
  bool is_spent() const { return left_ < 0; }

private:
  std::int64_t left_ = 0;
};

bool each_statement(basic_block bb, const Visitor &visit);

// In an order that puts a block after its dominators.
std::vector<basic_block> blocks_in_order();
std::vector<basic_block> blocks_of(class loop *loop);

inline bool is_inside(gimple *stmt, const class loop *loop) {
  return gimple_bb(stmt) && flow_bb_inside_loop_p(loop, gimple_bb(stmt));
}

// The visible statement after or before STMT in its block, or null.
gimple *neighbour(gimple *stmt, bool after);

// Holds GCC's dominators and loops, with preheaders, for as long as it lives.
class Program {
public:
  // Loop dependences are worth the cost of points-to analysis.
  explicit Program(bool wants_points_to);
  ~Program();
  Program(const Program &) = delete;
  Program &operator=(const Program &) = delete;

  Budget budget;
  // By a loop's number.  It outlives the statement that it was taken from.
  std::map<int, location_t> loop_locations;

  bool each(const Visitor &visit);
  bool each_in(class loop *loop, const Visitor &visit);
  // As `rhs_of', but it builds one tree for a statement, and not one for each question.
  tree rhs(gimple *stmt);
  // Those whose rhs may equal that of STMT: first the earlier ones, from the nearest.
  // The visitor may edit the program.
  bool each_with_rhs_of(gimple *stmt, const Visitor &visit);
  // Those that write memory and reach READER, from the nearest.  The walk does not pass
  // a statement or a PHI of memory that WITHIN rejects.
  bool each_writer_before(gimple *reader, const Visitor &within, const Visitor &visit);

  // No statement dominates itself.
  bool dominates(gimple *a, gimple *b);
  // Whether B can run after A.
  bool reaches(gimple *a, gimple *b);
  // Whether STMT can run between FROM and TO, without FROM running again.
  bool is_on_path(gimple *stmt, gimple *from, gimple *to);
  bool controls(gimple *branch, gimple *stmt);

  // Prepares GCC's scalar evolutions.
  void need_evolutions();

  // Changes with each edit.
  std::size_t version() const { return version_; }
  // An editor reports each statement that it has put in a block, changed or removed.
  void placed(gimple *stmt);
  void changed(gimple *stmt);
  // Ends an edit that may have left the virtual operands to be renamed.
  void update();

  // The graph may change only between these two calls.
  void release();
  void analyse();

private:
  using Key = std::pair<hashval_t, std::size_t>;

  bool precedes(gimple *a, gimple *b);
  void find_blocks_between(gimple *from, gimple *to);
  void index(gimple *stmt);

  const bool wants_points_to_;
  std::size_t version_ = 1;
  std::size_t evolutions_version_ = 0;
  std::vector<basic_block> blocks_;
  std::map<class loop *, std::vector<basic_block>> loop_blocks_;
  // The blocks in which the statements' UIDs give their order.
  std::vector<bool> is_numbered_;

  // The last path, and the blocks whose ends are on it.
  std::tuple<gimple *, gimple *, std::size_t> path_;
  std::unordered_set<basic_block> path_blocks_;

  std::unordered_map<gimple *, tree> rhs_;
  // The statements, by the hash of their rhs and then in order.  Filled on first use.
  std::map<Key, gimple *> by_rhs_;
  std::unordered_map<gimple *, Key> keys_;
  std::size_t next_key_ = 0;
};

} // namespace preplus::gospel

#endif
