#include "rtl-passes/pre-prices.h"

#include "gcc-support/settings.h"
#include "gcc-support/tariff.h"
#include "rtl-passes/operand-ties.h"

namespace preplus {

namespace {

// A value with more readers than this is not folded into them.
constexpr std::size_t max_folding_readers = 3;

// The insns that read the result of OCCURRENCE, if they are few and all in its block.
std::optional<std::vector<rtx_insn *>> local_readers(const Occurrence &occurrence) {
  const unsigned regno = REGNO(SET_DEST(occurrence.set));
  if (DF_REG_DEF_COUNT(regno) != 1)
    return std::nullopt;
  std::vector<rtx_insn *> readers;
  for (df_ref use = DF_REG_USE_CHAIN(regno); use; use = DF_REF_NEXT_REG(use)) {
    if (DEBUG_INSN_P(DF_REF_INSN(use)))
      continue;
    if (DF_REF_BB(use) != BLOCK_FOR_INSN(occurrence.insn) ||
        readers.size() == max_folding_readers)
      return std::nullopt;
    readers.push_back(DF_REF_INSN(use));
  }
  return readers;
}

// Whether READER can take the source of SET as an address or an operand.
bool absorbs(rtx_insn *reader, rtx set) {
  if (rtx own = single_set(reader); !own || REG_P(SET_SRC(own)))
    return false;
  insn_propagation propagation(reader, SET_DEST(set), SET_SRC(set));
  const bool valid = propagation.apply_to_pattern(&PATTERN(reader)) &&
                     num_changes_pending() != 0 && verify_changes(0);
  cancel_changes(0);
  return valid;
}

// Whether INSN must first copy an operand, because it overwrites one and all live on.
bool copies_an_input(rtx_insn *insn) {
  bool overwrites = false;
  df_ref use;
  FOR_EACH_INSN_USE (use, insn) {
    if (!bitmap_bit_p(DF_LR_OUT(BLOCK_FOR_INSN(insn)), DF_REF_REGNO(use)))
      return false;
    overwrites |= overwrites_input(insn, DF_REF_REG(use));
  }
  return overwrites;
}

// The target's cost is a latency, most of which an out-of-order machine hides.
int cost_of(rtx_insn *insn) {
  constexpr int hidden_share = 4;
  constexpr int unknown_latency = COSTS_N_INSNS(20);
  const int latency = insn_cost(insn, true);
  return (copies_an_input(insn) ? 2 : 1) * plain_cost +
         std::max((latency > 0 ? latency : unknown_latency) - plain_cost, 0) /
             hidden_share;
}

// What an occurrence will cost once later passes are done with it: as it is, and as a
// copy from the temporary.
struct Outlook {
  int computing;
  int copying;
};

Outlook outlook_of(const Occurrence &occurrence, int cost) {
  if (occurrence.is_store())
    return {0, plain_cost / 4};
  rtx dest = SET_DEST(occurrence.set);
  const auto readers = local_readers(occurrence);
  // A register with one definition is usually replaced by the temporary.
  if (!readers)
    return {cost,
            DF_REG_DEF_COUNT(REGNO(dest)) == 1 ? plain_cost / 4 : plain_cost * 3 / 4};
  const bool folds =
      (readers->size() == 1 || !contains_mem_rtx_p(SET_SRC(occurrence.set))) &&
      std::all_of(readers->begin(), readers->end(),
                  [&](rtx_insn *reader) { return absorbs(reader, occurrence.set); });
  if (folds)
    return {0, 0};
  const bool needs_copy =
      std::any_of(readers->begin(), readers->end(), [&](rtx_insn *reader) {
        rtx set = single_set(reader);
        return (set && SET_SRC(set) == dest && REG_P(SET_DEST(set))) ||
               overwrites_input(reader, dest);
      });
  return {cost, needs_copy ? plain_cost : 0};
}

} // namespace

int saving_by_reuse(const Candidate &candidate) {
  const int cost = cost_of(candidate.model().insn);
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
  cost_[expr] = cost_of(candidate.model().insn);
  for (const Occurrence &occurrence : candidate.occurrences) {
    const Count count = problem_.block_count[occurrence.block];
    const auto [computing, copying] = settings().stress
                                          ? Outlook{cost_[expr], 0}
                                          : outlook_of(occurrence, cost_[expr]);
    BlockPrices &prices = blocks_[{expr, occurrence.block}];
    if (occurrence.upward_exposed)
      prices.keep += time_price(count, computing - copying);
    // A computation that would have folded into its readers now has to stand alone.
    const bool unfolds = computing == 0 && !occurrence.is_store();
    prices.save =
        time_price(count, unfolds ? plain_cost : copying) + size_price(insn_bytes) / 2;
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
  return new_time_price(count, cost_[expr]) + size_price(insn_bytes) +
         (split_[edge] ? 0 : split_price(graph_.gcc_edge(edge), count));
}

Weight PrePrices::hold(ExprId expr, BlockId block) const {
  if (settings().stress)
    return 0;
  const Pressure &pressure = pressure_.at(block, bank(expr));
  const BankSize &size = bank_sizes_[std::size_t(bank(expr))];
  const Count count = problem_.block_count[block];
  Weight price = 0;
  // Something will be reloaded here.
  if (pressure.peak + 1 >= size.registers)
    price += time_price(count) + size_price(1);
  // Something will be saved and restored: here, or else once per call of the function.
  if (pressure.across_call) {
    const Count entries = problem_.block_count[ENTRY_BLOCK];
    price += *pressure.across_call >= size.call_saved
                 ? time_price(count, 2 * plain_cost) + size_price(2 * insn_bytes)
                 : time_price(entries, 2 * plain_cost);
  }
  return price;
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
