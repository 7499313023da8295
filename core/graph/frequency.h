// Frequency analysis: how probable a fact is on entry to a block, under an edge profile
// (Bodík, Gupta and Soffa, section 5).
//
//   p(b) = sum over the edges e into b of  count(e) / count(all of them) * p(e)
//
// Both solvers eliminate: they substitute equations into each other, and break a loop
// of self-weight r by dividing by 1 - r.  That is exact on any graph, irreducible or
// not.  The solution is the least one, so it is 0 in a block that nothing has entered.

#ifndef PREPLUS_CORE_GRAPH_FREQUENCY_H
#define PREPLUS_CORE_GRAPH_FREQUENCY_H

#include <functional>
#include <map>

#include "core/graph/flow-graph.h"

namespace preplus {

// p(e): 0, 1, or p of the edge's source.
enum class Carries { never, always, as_source };

class FrequencyAnalysis {
public:
  struct Term {
    BlockId block;
    double weight;
  };

  FrequencyAnalysis(const FlowGraph &graph, const std::vector<Count> &edge_count);

  // States the fact to solve for, and forgets the last one.
  void pose(std::function<Carries(EdgeId)> carries);

  // Returns p of every block.
  std::vector<double> exhaustive();

  // Returns the sum of weight * p(block) over QUERY, looking only at blocks that
  // contribute.  It may fall short by EPSILON times the sum of the weights.
  double on_demand(Span<Term> query, double epsilon);

  // The blocks whose equations were built since pose.
  std::size_t visited() const { return reduced_.size(); }
  // The terms that were handled since construction.
  std::size_t work() const { return work_; }

private:
  // A right-hand side: the weights of the constants 1 and 0, and those of the unknown
  // blocks, by rank.
  struct Sum {
    double always = 0;
    double never = 0;
    std::map<std::uint32_t, double> unknowns;
  };

  Sum flow_function(std::uint32_t rank);
  void substitute(Sum &sum);
  const Sum &reduce_loop(std::uint32_t rank);
  static void break_loop(Sum &sum, std::uint32_t rank);

  const FlowGraph &graph_;
  const std::vector<Count> &edge_count_;
  std::vector<std::uint32_t> rank_;
  std::function<Carries(EdgeId)> carries_;
  // The ranks whose equations mention lower ranks alone, and those equations.
  IdSet reduced_;
  std::vector<Sum> equations_;
  std::size_t work_ = 0;
};

} // namespace preplus

#endif
