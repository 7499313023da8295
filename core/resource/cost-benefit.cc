#include "core/resource/cost-benefit.h"

namespace preplus {

namespace {

// Each sweep carries a fact round one more level of loops.
constexpr unsigned max_sweeps = 4;

// For each block of a region, the paths on which a fact holds as they come to the block
// in the given direction.
//
// The paper's graphs are acyclic.  Here a path that starts at a loop's header inherits
// the fact if most of the paths that lead there have it.  Those that merely pass it
// round the loop have no say.
class PathFacts {
public:
  PathFacts(const FlowGraph &graph, const PathSets &paths, const IdSet &region,
            Direction direction, const Effects &effects, NetworkLog &log)
      : graph_(graph), paths_(paths), region_(region), effects_(effects),
        forward_(direction == Direction::forward),
        granted_(region.size(), paths.counts.size()), denied_(granted_),
        inherited_(region.size(), Effect::passes), order_(region.members()) {
    std::sort(order_.begin(), order_.end(), [&](BlockId a, BlockId b) {
      return forward_ == (paths.rank[a] < paths.rank[b]) && a != b;
    });
    unsigned sweeps = 0;
    do {
      for (const BlockId b : order_) {
        gather(b);
        log.searched += upstream(b).size();
      }
    } while (++sweeps < max_sweeps && inherit());
  }

  Word at(BlockId b, std::size_t w) const { return granted_[region_.position(b)][w]; }

private:
  Span<EdgeId> upstream(BlockId b) const {
    return forward_ ? graph_.preds(b) : graph_.succs(b);
  }
  BlockId neighbour(EdgeId e) const { return forward_ ? graph_.from(e) : graph_.to(e); }
  const BitMatrix &firsts() const { return forward_ ? paths_.starting : paths_.ending; }
  const BitMatrix &lasts() const { return forward_ ? paths_.ending : paths_.starting; }

  // Calls VISIT with each word of those of PATHS that leave B with the fact granted,
  // and of those that leave it with the fact denied.
  template <typename Visit>
  void split(BlockId b, Effect effect, const Word *paths, Visit visit) const {
    for (std::size_t w = 0; w < paths_.words(); ++w)
      if (effect == Effect::passes)
        visit(w, paths[w] & at(b, w), paths[w] & denied_[region_.position(b)][w]);
      else if (effect == Effect::grants)
        visit(w, paths[w], 0);
      else
        visit(w, 0, paths[w]);
  }

  void gather(BlockId b) {
    const std::uint32_t row = region_.position(b);
    const auto add = [&](std::size_t w, Word granted, Word denied) {
      granted_[row][w] |= granted;
      denied_[row][w] |= denied;
    };
    if (inherited_[row] != Effect::passes)
      split(b, inherited_[row], firsts()[b], add);
    for (const EdgeId e : upstream(b))
      split(neighbour(e), effects_(neighbour(e)), paths_.on_edge[e], add);
  }

  // Returns whether it has decided for the paths that start at another block.
  bool inherit() {
    bool decided = false;
    for (std::uint32_t row = 0; row < region_.size(); ++row) {
      const Word *first = firsts()[region_[row]];
      if (inherited_[row] != Effect::passes ||
          std::all_of(first, first + paths_.words(), std::logical_not<>()))
        continue;
      Weight majority = 0;
      for (const EdgeId e : upstream(region_[row]))
        split(neighbour(e), effects_(neighbour(e)), lasts()[neighbour(e)],
              [&](std::size_t w, Word granted, Word denied) {
                majority += paths_.weight(granted, w) - paths_.weight(denied, w);
              });
      if (majority != 0) {
        inherited_[row] = majority > 0 ? Effect::grants : Effect::denies;
        decided = true;
      }
    }
    return decided;
  }

  const FlowGraph &graph_;
  const PathSets &paths_;
  const IdSet &region_;
  const Effects &effects_;
  bool forward_;
  // By position in the region.
  BitMatrix granted_;
  BitMatrix denied_;
  std::vector<Effect> inherited_;
  std::vector<BlockId> order_;
};

} // namespace

std::vector<BlockId> profitable_branches(const FlowGraph &graph, const PathSets &paths,
                                         const IdSet &region,
                                         const Effects &optimizable,
                                         const Effects &anticipated, NetworkLog &log) {
  std::vector<BlockId> branches;
  for (const BlockId b : region.members())
    if (graph.succs(b).size() > 1 && optimizable(b) == Effect::passes)
      branches.push_back(b);
  if (branches.empty())
    return branches;

  const PathFacts ops(graph, paths, region, Direction::forward, optimizable, log);
  const PathFacts aps(graph, paths, region, Direction::backward, anticipated, log);
  const auto is_unprofitable = [&](BlockId b) {
    Weight benefit = 0;
    Weight cost = 0;
    for (std::size_t w = 0; w < paths.words(); ++w) {
      benefit += paths.weight(ops.at(b, w) & aps.at(b, w), w);
      cost += paths.weight(paths.on_block[b][w] & ~ops.at(b, w) & ~aps.at(b, w), w);
    }
    return benefit <= cost;
  };
  branches.erase(std::remove_if(branches.begin(), branches.end(), is_unprofitable),
                 branches.end());
  return branches;
}

} // namespace preplus
