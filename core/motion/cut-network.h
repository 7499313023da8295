// A flow network whose minimum cut is a motion of one expression.
//
// A node is a point in the program, and is on the sink side if the temporary holds
// the value there.  An arc in the cut is something that the motion pays for.

#ifndef PREPLUS_CORE_MOTION_CUT_NETWORK_H
#define PREPLUS_CORE_MOTION_CUT_NETWORK_H

#include <functional>

#include "core/graph/max-flow.h"
#include "core/motion/problem.h"

namespace preplus {

class CutNetwork {
public:
  // What it means to cut an arc.
  struct Role {
    enum Kind : std::uint8_t {
      insert, // Compute on edge `id'.
      keep,   // Leave the first computation of block `id' in place.
      other,
    };
    Kind kind;
    std::uint32_t id;
  };

  struct Point {
    BlockId block;
    bool at_exit;
  };

  explicit CutNetwork(std::size_t blocks) : points_(2 * blocks) {}

  void reset(ExprId expr);

  // The nodes of a block's ends, made on first use.  Nodes are numbered in that
  // order, so a builder can use them as its work list.
  NodeId entry_of(BlockId b) { return node(2 * b); }
  NodeId exit_of(BlockId b) { return node(2 * b + 1); }
  static constexpr NodeId first_point = 2;
  Point point(NodeId n) const {
    const std::uint32_t id = points_[n - first_point];
    return {id / 2, id % 2 != 0};
  }

  void add_arc(NodeId from, NodeId to, Weight capacity, Role role) {
    flow_.add_arc(from, to, capacity);
    roles_.push_back(role);
  }

  // Returns the insertions and deletions of the chosen minimum cut.
  Motion cut(MaxFlow::Cut which);

  ExprId expr() const { return expr_; }
  const MaxFlow &flow() const { return flow_; }
  const std::vector<Role> &roles() const { return roles_; }

private:
  NodeId node(std::uint32_t id) {
    return points_.insert(id) ? flow_.add_node() : first_point + points_.position(id);
  }

  ExprId expr_ = no_id;
  IdSet points_;
  MaxFlow flow_;
  std::vector<Role> roles_;
};

// Sizes of the networks that an algorithm built.
struct NetworkSizes {
  std::size_t solved = 0;
  std::size_t empty = 0;
  std::size_t nodes = 0;
  std::size_t arcs = 0;
  std::size_t largest = 0;
};

// Keeps account of networks, and limits the work that goes into them.
struct NetworkLog {
  NetworkSizes sizes;
  // Once this many arcs have been built, the remaining expressions stay put.
  std::size_t arc_budget = SIZE_MAX;
  // Optional; sees each network after it is cut.
  std::function<void(const CutNetwork &)> observer;
  // Optional; hears why an expression stays, where an algorithm has a reason of its
  // own.
  std::function<void(ExprId, const char *)> refused;
  // Edges that were searched without building a network.  They count as arcs.
  std::size_t searched = 0;

  bool exhausted() const { return sizes.arcs + searched >= arc_budget; }
  void record(const CutNetwork &network);
};

} // namespace preplus

#endif
