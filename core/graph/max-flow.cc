#include "core/graph/max-flow.h"

#include <algorithm>
#include <numeric>

namespace preplus {

namespace {

// A global relabelling is due when local ones have done about as much work as it
// takes.  The weights are HIPR's.
constexpr std::size_t work_per_relabel = 12;
constexpr std::size_t allowance_per_node = 12;
constexpr std::size_t allowance_per_arc = 2;

} // namespace

Weight MaxFlow::solve(Cut cut) {
  choose_direction();
  build_residual_network();
  for (std::uint32_t a = first_[origin_]; a < first_[origin_ + 1]; ++a)
    if (residuals_[a].room != 0)
      push(residuals_[a], residuals_[a].room);
  global_relabel();

  const std::size_t allowance =
      allowance_per_node * num_nodes_ + allowance_per_arc * arcs_.size();
  while (highest_active_ != 0) {
    const NodeId n = buckets_[highest_active_].active;
    if (n == no_id) {
      --highest_active_;
      continue;
    }
    buckets_[highest_active_].active = nodes_[n].next_active;
    discharge(n);
    if (work_since_relabel_ > allowance)
      global_relabel();
  }

  if ((cut == Cut::smallest_sink_side) == (target_ == sink))
    label_by_distance();
  else
    label_origin_side();
  return nodes_[target_].excess;
}

void MaxFlow::choose_direction() {
  Weight surplus = 0;
  for (const Arc &arc : arcs_) {
    if (arc.from == source)
      surplus += arc.capacity;
    if (arc.to == sink)
      surplus -= arc.capacity;
  }
  origin_ = surplus < 0 ? source : sink;
  target_ = surplus < 0 ? sink : source;
}

void MaxFlow::build_residual_network() {
  first_.assign(num_nodes_ + 1, 0);
  for (const Arc &arc : arcs_) {
    ++first_[arc.from];
    ++first_[arc.to];
  }
  std::partial_sum(first_.begin(), first_.end(), first_.begin());
  if (residuals_.size() < 2 * arcs_.size())
    residuals_.resize(2 * arcs_.size());
  const bool turned = origin_ == sink;
  for (const Arc &arc : arcs_) {
    const NodeId tail = turned ? arc.to : arc.from;
    const NodeId head = turned ? arc.from : arc.to;
    const std::uint32_t forward = --first_[tail];
    const std::uint32_t backward = --first_[head];
    residuals_[forward] = {arc.capacity, head, backward, false};
    residuals_[backward] = {0, tail, forward, arc.capacity != 0};
  }
  nodes_.assign(num_nodes_, Node{});
  if (buckets_.size() < num_nodes_) {
    buckets_.resize(num_nodes_);
    queue_.resize(num_nodes_);
  }
}

// Moves AMOUNT, which is not zero, to the head of ARC.  The caller debits the tail.
inline void MaxFlow::push(Residual &arc, Weight amount) {
  Residual &mate = residuals_[arc.mate];
  arc.room -= amount;
  arc.mate_open = true;
  mate.room += amount;
  mate.mate_open = arc.room != 0;
  nodes_[arc.to].excess += amount;
}

// Gives each node its exact distance to the target.  Puts those that have one at the
// start of queue_, nearest first, and returns their number.
std::uint32_t MaxFlow::label_by_distance() {
  const std::uint32_t unreached = num_nodes_;
  for (Node &node : nodes_)
    node.label = unreached;
  nodes_[target_].label = 0;
  queue_[0] = target_;
  std::uint32_t tail = 1;
  for (std::uint32_t head = 0; head < tail; ++head) {
    const NodeId n = queue_[head];
    const std::uint32_t label = nodes_[n].label + 1;
    for (std::uint32_t a = first_[n], end = first_[n + 1]; a < end; ++a) {
      const Residual &arc = residuals_[a];
      if (arc.mate_open && nodes_[arc.to].label == unreached) {
        nodes_[arc.to].label = label;
        queue_[tail++] = arc.to;
      }
    }
  }
  return tail;
}

void MaxFlow::global_relabel() {
  const std::uint32_t reached = label_by_distance();
  highest_active_ = 0;
  highest_label_ = nodes_[queue_[reached - 1]].label;
  work_since_relabel_ = 0;
  // Labels leave no gap, so none can grow as large as the number of nodes in play.
  std::fill_n(buckets_.begin(), reached, Bucket{});
  for (std::uint32_t i = 1; i < reached; ++i) {
    const NodeId n = queue_[i];
    nodes_[n].current = first_[n];
    link(n);
    if (nodes_[n].excess != 0)
      make_active(n);
  }
}

// Pushes and relabels until N has no excess or cannot reach the target.
void MaxFlow::discharge(NodeId n) {
  Node &node = nodes_[n];
  const std::uint32_t end = first_[n + 1];
  do {
    for (std::uint32_t a = node.current; a < end; ++a) {
      Residual &arc = residuals_[a];
      if (arc.room == 0 || nodes_[arc.to].label + 1 != node.label)
        continue;
      if (arc.to != target_ && nodes_[arc.to].excess == 0)
        make_active(arc.to);
      const Weight amount = std::min(node.excess, arc.room);
      push(arc, amount);
      node.excess -= amount;
      if (node.excess == 0) {
        node.current = a;
        return;
      }
    }
  } while (relabel(n));
}

// Returns whether N may still reach the target.
bool MaxFlow::relabel(NodeId n) {
  Node &node = nodes_[n];
  unlink(n);
  if (buckets_[node.label].all == no_id) {
    close_gap(node.label);
    node.label = num_nodes_;
    return false;
  }

  std::uint32_t lowest = num_nodes_ - 1;
  for (std::uint32_t a = first_[n]; a < first_[n + 1]; ++a)
    if (residuals_[a].room != 0 && nodes_[residuals_[a].to].label < lowest) {
      lowest = nodes_[residuals_[a].to].label;
      node.current = a;
    }
  work_since_relabel_ += work_per_relabel + first_[n + 1] - first_[n];
  node.label = lowest + 1;
  if (node.label == num_nodes_)
    return false;
  highest_label_ = std::max(highest_label_, node.label);
  link(n);
  return true;
}

// No node has LABEL any more, so none above it can reach the target.  Those are all
// idle, since the node being discharged was the highest with excess.
void MaxFlow::close_gap(std::uint32_t label) {
  for (std::uint32_t above = label + 1; above <= highest_label_; ++above) {
    for (NodeId n = buckets_[above].all; n != no_id; n = nodes_[n].next)
      nodes_[n].label = num_nodes_;
    buckets_[above].all = no_id;
  }
  highest_label_ = label - 1;
  highest_active_ = std::min(highest_active_, highest_label_);
}

inline void MaxFlow::make_active(NodeId n) {
  Node &node = nodes_[n];
  node.next_active = buckets_[node.label].active;
  buckets_[node.label].active = n;
  highest_active_ = std::max(highest_active_, node.label);
}

inline void MaxFlow::link(NodeId n) {
  Node &node = nodes_[n];
  node.next = buckets_[node.label].all;
  node.previous = no_id;
  if (node.next != no_id)
    nodes_[node.next].previous = n;
  buckets_[node.label].all = n;
}

inline void MaxFlow::unlink(NodeId n) {
  const Node &node = nodes_[n];
  if (node.previous == no_id)
    buckets_[node.label].all = node.next;
  else
    nodes_[node.previous].next = node.next;
  if (node.next != no_id)
    nodes_[node.next].previous = node.previous;
}

// Every minimum cut has the nodes with stranded excess on its origin side, and is
// crossed by no residual arc from that side.  So the smallest origin side is what
// those nodes and the origin reach.
void MaxFlow::label_origin_side() {
  std::uint32_t tail = 0;
  for (NodeId n = 0; n < num_nodes_; ++n) {
    const bool seed = n == origin_ || (n != target_ && nodes_[n].excess != 0);
    nodes_[n].label = seed ? num_nodes_ : 0;
    if (seed)
      queue_[tail++] = n;
  }
  for (std::uint32_t head = 0; head < tail; ++head)
    for (std::uint32_t a = first_[queue_[head]]; a < first_[queue_[head] + 1]; ++a) {
      const Residual &arc = residuals_[a];
      if (arc.room != 0 && on_target_side(arc.to)) {
        nodes_[arc.to].label = num_nodes_;
        queue_[tail++] = arc.to;
      }
    }
}

} // namespace preplus
