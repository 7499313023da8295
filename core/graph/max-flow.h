// Minimum s-t cuts, by highest-label push-relabel with global relabelling and the
// gap heuristic (Cherkassky and Goldberg's HIPR).
//
// Only the first phase runs: a maximum preflow determines both extreme cuts.  One
// object serves many networks, and allocates nothing once it has seen one as large.
//
// Most of the work goes into excess that turns out to be stranded.  So the preflow
// starts at the terminal with less capacity, its origin, and runs to the other, its
// target.  If the origin is the sink, all arcs are turned round.

#ifndef PREPLUS_CORE_GRAPH_MAX_FLOW_H
#define PREPLUS_CORE_GRAPH_MAX_FLOW_H

#include "core/base/basics.h"

namespace preplus {

using NodeId = std::uint32_t;

class MaxFlow {
public:
  static constexpr NodeId source = 0;
  static constexpr NodeId sink = 1;

  // With at most max_arcs arcs, the finite capacities sum to less than infinite,
  // and all capacities to less than the largest Weight.
  static constexpr Weight max_finite = Weight{1} << 84;
  static constexpr Weight infinite = Weight{1} << 104;
  static constexpr std::size_t max_arcs = (std::size_t{1} << 20) - 1;

  struct Arc {
    Weight capacity;
    NodeId from;
    NodeId to;
  };

  enum class Cut { smallest_sink_side, smallest_source_side };

  // Starts a network that holds just the source and the sink.
  void reset() {
    num_nodes_ = 2;
    arcs_.clear();
  }
  NodeId add_node() { return num_nodes_++; }
  // CAPACITY is at most max_finite, or else infinite.
  void add_arc(NodeId from, NodeId to, Weight capacity) {
    // Copying a whole temporary would stall on the stores that built it.
    Arc &arc = arcs_.emplace_back();
    arc.capacity = capacity;
    arc.from = from;
    arc.to = to;
  }

  std::size_t num_nodes() const { return num_nodes_; }
  const std::vector<Arc> &arcs() const { return arcs_; }

  // Returns the capacity of a minimum cut, and makes CUT the one that on_sink_side
  // and is_cut describe.
  Weight solve(Cut cut);

  bool on_sink_side(NodeId n) const { return on_target_side(n) == (target_ == sink); }
  bool is_cut(const Arc &arc) const {
    return !on_sink_side(arc.from) && on_sink_side(arc.to);
  }

private:
  // One direction of an arc in the residual network.
  struct Residual {
    Weight room;
    NodeId to;
    std::uint32_t mate;
    // Whether the mate has room; saves a cache miss in backward searches.
    bool mate_open;
  };

  struct Node {
    Weight excess;
    // A lower bound on the distance to the target; num_nodes_ if there is no path.
    std::uint32_t label;
    std::uint32_t current;
    NodeId next_active;
    NodeId next;
    NodeId previous;
  };

  // The nodes that share a label: a stack of those with excess, and a doubly linked
  // list of them all.  Unlike HIPR's list of idle nodes, that one is left alone by a
  // push.
  struct Bucket {
    NodeId active = no_id;
    NodeId all = no_id;
  };

  bool on_target_side(NodeId n) const { return nodes_[n].label < num_nodes_; }
  void choose_direction();
  void build_residual_network();
  void push(Residual &arc, Weight amount);
  std::uint32_t label_by_distance();
  void global_relabel();
  void discharge(NodeId n);
  bool relabel(NodeId n);
  void close_gap(std::uint32_t label);
  void make_active(NodeId n);
  void link(NodeId n);
  void unlink(NodeId n);
  void label_origin_side();

  std::uint32_t num_nodes_ = 2;
  std::vector<Arc> arcs_;

  NodeId origin_ = source;
  NodeId target_ = sink;
  // Node n owns residuals first_[n] up to first_[n + 1].
  std::vector<std::uint32_t> first_;
  std::vector<Residual> residuals_;
  std::vector<Node> nodes_;
  std::vector<Bucket> buckets_;
  std::vector<NodeId> queue_;
  std::uint32_t highest_active_ = 0;
  std::uint32_t highest_label_ = 0;
  std::size_t work_since_relabel_ = 0;
};

} // namespace preplus

#endif
