#include "rtl-passes/pre/costs.h"

#include "gcc-support/cost/cost-model.h"
#include "gcc-support/cost/insn-costs.h"

namespace preplus {

namespace {

// A value with more uses than this is not folded into them.
constexpr std::size_t max_folding_users = 3;

// The insns that read the result of OCCURRENCE, if they are few and all in its block.
std::optional<std::vector<rtx_insn *>> local_users(const Occurrence &occurrence) {
  const unsigned regno = REGNO(SET_DEST(occurrence.set));
  if (DF_REG_DEF_COUNT(regno) != 1)
    return std::nullopt;
  std::vector<rtx_insn *> users;
  for (df_ref use = DF_REG_USE_CHAIN(regno); use; use = DF_REF_NEXT_REG(use)) {
    if (DEBUG_INSN_P(DF_REF_INSN(use)))
      continue;
    if (DF_REF_BB(use) != BLOCK_FOR_INSN(occurrence.insn) ||
        users.size() == max_folding_users)
      return std::nullopt;
    users.push_back(DF_REF_INSN(use));
  }
  return users;
}

// Whether USER can take the source of SET as an address or an operand.
bool absorbs(rtx_insn *user, rtx set) {
  if (rtx own = single_set(user); !own || REG_P(SET_SRC(own)))
    return false;
  insn_propagation propagation(user, SET_DEST(set), SET_SRC(set));
  const bool valid = propagation.apply_to_pattern(&PATTERN(user)) &&
                     num_changes_pending() != 0 && verify_changes(0);
  cancel_changes(0);
  return valid;
}

// What an occurrence will cost once later passes are done with it: as it is, and as a
// copy from the temporary.
struct Outlook {
  int computing;
  int copying;
};

Outlook likely_outlook(const Occurrence &occurrence, int cost) {
  if (occurrence.is_store())
    return {0, plain_cost / 4};
  rtx dest = SET_DEST(occurrence.set);
  const auto users = local_users(occurrence);
  // A register with one definition is usually replaced by the temporary.
  if (!users)
    return {cost,
            DF_REG_DEF_COUNT(REGNO(dest)) == 1 ? plain_cost / 4 : plain_cost * 3 / 4};
  const bool folds =
      (users->size() == 1 || !contains_mem_rtx_p(SET_SRC(occurrence.set))) &&
      std::all_of(users->begin(), users->end(),
                  [&](rtx_insn *user) { return absorbs(user, occurrence.set); });
  if (folds)
    return {0, 0};
  const bool needs_copy =
      std::any_of(users->begin(), users->end(), [&](rtx_insn *user) {
        rtx set = single_set(user);
        return (set && SET_SRC(set) == dest && REG_P(SET_DEST(set))) ||
               overwrites_input(user, dest);
      });
  return {cost, needs_copy ? plain_cost : 0};
}

Outlook outlook_of(const Occurrence &occurrence, int cost) {
  const auto [computing, copying] = likely_outlook(occurrence, cost);
  return {cost - static_cast<int>(deterrent(cost - computing)),
          static_cast<int>(deterrent(copying))};
}

} // namespace

int saving_by_reuse(const Candidate &candidate) {
  const int cost = cost_with_copy(candidate.model().insn);
  int best = 0;
  for (const Occurrence &occurrence : candidate.occurrences) {
    const auto [computing, copying] = outlook_of(occurrence, cost);
    best = std::max(best, computing - copying);
  }
  return best;
}

PrePrices::PrePrices(const FunctionGraph &graph, const CandidateTable &candidates,
                     const Problem &problem, Span<ExprId> exprs)
    : graph_(graph), candidates_(candidates),
      problem_(problem), bank_sizes_{bank_size(Bank::general),
                                     bank_size(Bank::floating)},
      cost_(candidates.size()), split_(problem.graph.num_edges()) {
  for (const ExprId expr : exprs)
    price_occurrences(expr);
}

void PrePrices::price_occurrences(ExprId expr) {
  const Candidate &candidate = candidates_[expr];
  cost_[expr] = cost_with_copy(candidate.model().insn);
  for (const Occurrence &occurrence : candidate.occurrences) {
    const Count count = problem_.block_count[occurrence.block];
    const auto [computing, copying] = outlook_of(occurrence, cost_[expr]);
    BlockPrices &prices = blocks_[{expr, occurrence.block}];
    if (occurrence.upward_exposed)
      prices.keep += time_cost(count, computing - copying);
    // A computation that would have folded into its uses now has to stand alone.
    const bool unfolds = computing == 0 && !occurrence.is_store();
    prices.save =
        time_cost(count, unfolds ? plain_cost : copying) + size_cost(insn_bytes) / 2;
  }
}

Weight PrePrices::keep(ExprId expr, BlockId block) const {
  return blocks_.at({expr, block}).keep;
}

Weight PrePrices::save(ExprId expr, BlockId block) const {
  return blocks_.at({expr, block}).save;
}

Weight PrePrices::insert(ExprId expr, EdgeId edge) const {
  const Count count = problem_.edge_count[edge];
  return new_time_cost(count, cost_[expr]) + size_cost(insn_bytes) +
         (split_[edge] ? 0 : split_cost(graph_.gcc_edge(edge), count));
}

Weight PrePrices::hold(ExprId expr, BlockId block) const {
  const Pressure &pressure = pressure_.at(block, bank(expr));
  const BankSize &size = bank_sizes_[std::size_t(bank(expr))];
  const Count count = problem_.block_count[block];
  Weight price = 0;
  // Something will be reloaded here.
  if (pressure.peak + 1 >= size.registers)
    price += time_cost(count) + size_cost(1);
  // Something will be saved and restored: here, or else once per call of the function.
  if (pressure.across_call) {
    const Count entries = problem_.block_count[ENTRY_BLOCK];
    price += *pressure.across_call >= size.call_saved
                 ? time_cost(count, 2 * plain_cost) + size_cost(2 * insn_bytes)
                 : time_cost(entries, 2 * plain_cost);
  }
  return deterrent(price);
}

void PrePrices::commit(const Motion &motion, Span<BlockId> live) {
  for (const EdgeId e : motion.inserts)
    split_[e] = true;
  for (const BlockId b : live) {
    Pressure &pressure = pressure_.at(b, bank(motion.expr));
    ++pressure.peak;
    if (pressure.across_call)
      ++*pressure.across_call;
  }
}

} // namespace preplus
