#include "core/proof/product.h"

#include <algorithm>
#include <map>

namespace preplus::proof {

namespace {

// Only a cycle without a decision makes a step longer.
constexpr std::size_t max_blocks_per_step = 256;
// Blocks that are paired wrongly could meet in every combination.
constexpr std::size_t max_steps_per_block = 8;

class Matcher {
public:
  Matcher(const Program &before, const Program &after)
      : before_(before), after_(after), first_step_(after.blocks.size(), no_id) {}

  std::optional<std::vector<Step>> match() && {
    const std::size_t blocks = std::max(before_.blocks.size(), after_.blocks.size());
    steps_.reserve(blocks);
    step_for({0, 0});
    for (StepId id = 0; id < steps_.size(); ++id)
      if (steps_.size() > max_steps_per_block * blocks || !fill(id))
        return std::nullopt;
    return std::move(steps_);
  }

private:
  // A block of each side.
  using Position = std::pair<BlockId, BlockId>;

  StepId step_for(Position start) {
    StepId &first = first_step_[start.second];
    const auto next = static_cast<StepId>(steps_.size());
    if (first == no_id)
      first = next;
    const StepId id = first == next || starts_[first] == start
                          ? first
                          : other_steps_.try_emplace(start, next).first->second;
    if (id == next) {
      starts_.push_back(start);
      steps_.emplace_back();
    }
    return id;
  }

  void link(StepId from, Position to) {
    const StepId next = step_for(to);
    const auto index = static_cast<std::uint32_t>(steps_[from].successors.size());
    steps_[from].successors.push_back(next);
    steps_[next].ways_in.push_back({from, index});
  }

  bool is_on_edge(BlockId a) const {
    return after_.blocks[a].is_new && !after_.blocks[a].decides();
  }

  // The other side must not wait for ever.
  bool leaves_edge(BlockId a) const {
    for (std::size_t i = 0; i < max_blocks_per_step && is_on_edge(a); ++i)
      a = after_.blocks[a].successors[0];
    return !is_on_edge(a);
  }

  bool fill(StepId id) {
    auto [b, a] = starts_[id];
    auto &[from_before, from_after] = steps_[id].blocks;
    from_after.push_back(a);
    // Code that was put on an edge runs while the other side waits.
    if (is_on_edge(a)) {
      link(id, {b, after_.blocks[a].successors[0]});
      return leaves_edge(a);
    }
    from_before.push_back(b);
    while (from_before.size() + from_after.size() < max_blocks_per_step) {
      const Block &old = before_.blocks[b];
      const Block &now = after_.blocks[a];
      if (!now.decides() && (old.decides() || after_.blocks[now.successors[0]].is_new))
        from_after.push_back(a = now.successors[0]);
      else if (!old.decides() && now.decides())
        from_before.push_back(b = old.successors[0]);
      else
        return finish(id, old, now);
    }
    return false;
  }

  bool finish(StepId id, const Block &old, const Block &now) {
    if (old.successors.size() != now.successors.size() ||
        (old.choice == no_id) != (now.choice == no_id))
      return false;
    steps_[id].is_unchanged = old.choice == now.choice && have_same_actions(steps_[id]);
    for (std::size_t i = 0; i < old.successors.size(); ++i)
      link(id, {old.successors[i], now.successors[i]});
    return true;
  }

  bool have_same_actions(const Step &step) const {
    if (step.blocks[0].size() != 1 || step.blocks[1].size() != 1)
      return false;
    const Span<Action> old = before_.actions_of(step.blocks[0][0]);
    const Span<Action> now = after_.actions_of(step.blocks[1][0]);
    // All that an unchanged step reads must agree, which a dead variable need not.
    return std::equal(old.begin(), old.end(), now.begin(), now.end(),
                      [](const Action &a, const Action &b) {
                        return a == b && !(a.flags & Action::is_passive);
                      });
  }

  const Program &before_;
  const Program &after_;
  std::vector<Step> steps_;
  std::vector<Position> starts_;
  // Most blocks of the side `after' start just one step.
  std::vector<StepId> first_step_;
  std::map<Position, StepId> other_steps_;
};

} // namespace

std::optional<std::vector<Step>> match_blocks(const Program &before,
                                              const Program &after) {
  return Matcher(before, after).match();
}

} // namespace preplus::proof
