// One value's share of the flow graph, as a problem of one expression.
//
// A pass searches from a hot statement, and adds a node for each block that it meets.
// So a network has the size of a live range, not that of the function.

#ifndef PREPLUS_GIMPLE_PASSES_MOTION_REGION_H
#define PREPLUS_GIMPLE_PASSES_MOTION_REGION_H

#include "core/placement/priced-motion.h"
#include "gcc-support/pass/motion-driver.h"
#include "gimple-passes/motion/pressure.h"

namespace preplus {

class Region;

// What the regions of one walk over the function share.
class Sweep {
public:
  // Without a driver, nothing changes, and gains are only added up.
  explicit Sweep(MotionDriver *driver);

  const FunctionGraph &graph() const { return graph_; }
  NamePressure &pressure();
  bool is_hot(basic_block bb) const;

  // The statements of hot blocks, each after those that it reaches.
  std::vector<gimple *> hot_statements() const;

  // Accounts for STEPS of a search.  Returns whether the budget allows them.
  bool spend(std::size_t steps = 1);

  // Moves REGION's value if that pays, and returns whether it does.
  bool place(Region &region);

  // That of the motions so far.
  Weight gain() const { return gain_; }

private:
  MotionDriver *driver_;
  FunctionGraph graph_;
  std::optional<NamePressure> pressure_;
  std::size_t steps_left_;
  Weight gain_ = 0;
};

class Region : public Round, public Prices {
public:
  // The properties are those of Problem, and the prices those of Prices.
  struct Node {
    basic_block bb;
    bool antloc = false;
    bool avloc = false;
    bool kill = false;
    Weight keep = 0;
    Weight save = 0;
    Weight hold = 0;
  };
  struct Arc {
    BlockId from;
    BlockId to;
    EdgeId edge;
    bool barred = false;
    Weight insert = 0;
  };

  const Problem &problem() const final { return problem_; }
  std::string describe(ExprId) const override;
  dump_user_location_t location(ExprId, BlockId) const final { return root_; }
  const char *obstacle(const Motion &) override { return nullptr; }
  BlockId block_number(BlockId node) const final { return nodes_[node].bb->index; }

  Weight keep(ExprId, BlockId node) const final { return nodes_[node].keep; }
  Weight insert(ExprId, EdgeId arc) const final { return arcs_[arc].insert; }
  Weight save(ExprId, BlockId node) const final { return nodes_[node].save; }
  Weight hold(ExprId, BlockId node) const final { return nodes_[node].hold; }
  void commit(const Motion &, Span<BlockId>) final {}

  // The price of the code, less that of the code after MOTION.
  Weight gain(const Motion &motion) const;

protected:
  // ROOT is the statement from which the search starts.
  Region(Sweep &sweep, gimple *root) : sweep_(sweep), root_(root) {}

  // Makes the problem from the nodes and arcs.
  void pose();
  // Of STATEMENTS that cost COST in all, on EDGE.
  Weight insertion_cost(EdgeId edge, int cost, int statements) const;
  edge gcc_edge(EdgeId arc) const { return sweep_.graph().gcc_edge(arcs_[arc].edge); }
  // The nodes that MOTION's temporary is live into.
  std::vector<BlockId> live_range(const Motion &motion) const;

  Sweep &sweep_;
  gimple *root_;
  std::vector<Node> nodes_;
  std::vector<Arc> arcs_;
  Problem problem_;
};

} // namespace preplus

#endif
