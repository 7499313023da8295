#include "core/motion/cut-network.h"

namespace preplus {

void CutNetwork::reset(ExprId expr) {
  expr_ = expr;
  points_.clear();
  flow_.reset();
  roles_.clear();
}

Motion CutNetwork::cut(MaxFlow::Cut which) {
  flow_.solve(which);
  Motion motion;
  motion.expr = expr_;
  for (std::size_t a = 0; a < roles_.size(); ++a) {
    const MaxFlow::Arc &arc = flow_.arcs()[a];
    if (roles_[a].kind == Role::insert && flow_.is_cut(arc))
      motion.inserts.push_back(roles_[a].id);
    else if (roles_[a].kind == Role::keep && flow_.on_sink_side(arc.from))
      motion.deletes.push_back(roles_[a].id);
  }
  return motion;
}

void NetworkLog::record(const CutNetwork &network) {
  ++sizes.solved;
  sizes.nodes += network.flow().num_nodes();
  sizes.arcs += network.flow().arcs().size();
  sizes.largest = std::max(sizes.largest, network.flow().num_nodes());
  if (observer)
    observer(network);
}

} // namespace preplus
