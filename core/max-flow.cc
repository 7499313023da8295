#include "core/max-flow.h"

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
  build_residual_network();
  for (std::uint32_t a = first_[source]; a < first_[source + 1]; ++a)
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
    buckets_[highest_active_].active = nodes_[n].next;
    discharge(n);
    if (work_since_relabel_ > allowance)
      global_relabel();
  }

  if (cut == Cut::smallest_sink_side)
    label_by_distance();
  else
    label_source_side();
  return nodes_[sink].excess;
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
  for (const Arc &arc : arcs_) {
    const std::uint32_t forward = --first_[arc.from];
    const std::uint32_t backward = --first_[arc.to];
    residuals_[forward] = {arc.capacity, arc.to, backward, false};
    residuals_[backward] = {0, arc.from, forward, arc.capacity != 0};
  }
  nodes_.assign(num_nodes_, Node{});
  queue_.reserve(num_nodes_);
  if (buckets_.size() < num_nodes_)
    buckets_.resize(num_nodes_);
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

// Gives each node its exact distance to the sink, and leaves those that have one in
// queue_, nearest first.
void MaxFlow::label_by_distance() {
  for (Node &node : nodes_)
    node.label = num_nodes_;
  nodes_[sink].label = 0;
  queue_.assign(1, sink);
  for (std::size_t head = 0; head < queue_.size(); ++head) {
    const NodeId n = queue_[head];
    const std::uint32_t label = nodes_[n].label + 1;
    for (std::uint32_t a = first_[n]; a < first_[n + 1]; ++a) {
      const Residual &arc = residuals_[a];
      if (arc.mate_open && nodes_[arc.to].label == num_nodes_) {
        nodes_[arc.to].label = label;
        queue_.push_back(arc.to);
      }
    }
  }
}

void MaxFlow::global_relabel() {
  label_by_distance();
  std::fill_n(buckets_.begin(), num_nodes_, Bucket{});
  highest_active_ = 0;
  highest_label_ = nodes_[queue_.back()].label;
  work_since_relabel_ = 0;
  for (std::size_t i = 1; i < queue_.size(); ++i) {
    const NodeId n = queue_[i];
    nodes_[n].current = first_[n];
    if (nodes_[n].excess != 0)
      make_active(n);
    else
      make_idle(n);
  }
}

// Pushes and relabels until N has no excess or cannot reach the sink.
void MaxFlow::discharge(NodeId n) {
  Node &node = nodes_[n];
  const std::uint32_t end = first_[n + 1];
  do {
    for (std::uint32_t a = node.current; a < end; ++a) {
      Residual &arc = residuals_[a];
      if (arc.room == 0 || nodes_[arc.to].label + 1 != node.label)
        continue;
      if (arc.to != sink && nodes_[arc.to].excess == 0) {
        unlink_idle(arc.to);
        make_active(arc.to);
      }
      const Weight amount = std::min(node.excess, arc.room);
      push(arc, amount);
      node.excess -= amount;
      if (node.excess == 0) {
        node.current = a;
        make_idle(n);
        return;
      }
    }
  } while (relabel(n));
}

// Returns whether N may still reach the sink.
bool MaxFlow::relabel(NodeId n) {
  Node &node = nodes_[n];
  const Bucket &bucket = buckets_[node.label];
  if (bucket.active == no_id && bucket.idle == no_id) {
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
  return true;
}

// No node has LABEL any more, so none above it can reach the sink.  Those are all
// idle, since the node being discharged was the highest with excess.
void MaxFlow::close_gap(std::uint32_t label) {
  for (std::uint32_t above = label + 1; above <= highest_label_; ++above) {
    for (NodeId n = buckets_[above].idle; n != no_id; n = nodes_[n].next)
      nodes_[n].label = num_nodes_;
    buckets_[above].idle = no_id;
  }
  highest_label_ = label - 1;
  highest_active_ = std::min(highest_active_, highest_label_);
}

inline void MaxFlow::make_active(NodeId n) {
  Node &node = nodes_[n];
  node.next = buckets_[node.label].active;
  buckets_[node.label].active = n;
  highest_active_ = std::max(highest_active_, node.label);
}

inline void MaxFlow::make_idle(NodeId n) {
  Node &node = nodes_[n];
  node.next = buckets_[node.label].idle;
  node.previous = no_id;
  if (node.next != no_id)
    nodes_[node.next].previous = n;
  buckets_[node.label].idle = n;
}

inline void MaxFlow::unlink_idle(NodeId n) {
  const Node &node = nodes_[n];
  if (node.previous == no_id)
    buckets_[node.label].idle = node.next;
  else
    nodes_[node.previous].next = node.next;
  if (node.next != no_id)
    nodes_[node.next].previous = node.previous;
}

// Every minimum cut has the nodes with stranded excess on its source side, and is
// crossed by no residual arc from that side.  So the smallest source side is what
// those nodes and the source reach.
void MaxFlow::label_source_side() {
  queue_.clear();
  for (NodeId n = 0; n < num_nodes_; ++n) {
    const bool seed = n == source || (n != sink && nodes_[n].excess != 0);
    nodes_[n].label = seed ? num_nodes_ : 0;
    if (seed)
      queue_.push_back(n);
  }
  for (std::size_t head = 0; head < queue_.size(); ++head)
    for (std::uint32_t a = first_[queue_[head]]; a < first_[queue_[head] + 1]; ++a) {
      const Residual &arc = residuals_[a];
      if (arc.room != 0 && on_sink_side(arc.to)) {
        nodes_[arc.to].label = num_nodes_;
        queue_.push_back(arc.to);
      }
    }
}

} // namespace preplus
