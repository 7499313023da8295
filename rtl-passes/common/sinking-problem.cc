#include "rtl-passes/common/sinking-problem.h"

#include "rtl-passes/common/computations.h"
#include "rtl-passes/common/memory-kills.h"

namespace preplus {

namespace {

// The SET of INSN, if INSN is an assignment to consider.
rtx sinkable_set(rtx_insn *insn, const_bitmap focus) {
  rtx set = NONJUMP_INSN_P(insn) ? sole_result(insn) : NULL_RTX;
  if (!set || !is_pseudo(SET_DEST(set)))
    return NULL_RTX;
  rtx dest = SET_DEST(set);
  rtx source = SET_SRC(set);
  // A number is worth moving only in order to follow its use.
  if (focus ? !bitmap_bit_p(focus, REGNO(dest)) : is_number(source))
    return NULL_RTX;
  // The note on the load of an argument gives the register its home on the stack.
  const bool movable =
      GET_MODE_CLASS(GET_MODE(dest)) != MODE_CC && has_movable_operands(source) &&
      !immovable_because(insn, source) && !find_reg_note(insn, REG_EQUIV, NULL_RTX);
  return movable ? set : NULL_RTX;
}

bool is_update(const_rtx set) {
  return reg_overlap_mentioned_p(SET_DEST(set), SET_SRC(set));
}

// Finds the assignments that no register keeps from the end of their block.
class Finder {
public:
  Finder(const FunctionGraph &graph, const_bitmap focus, SinkingProblem &result)
      : graph_(graph), focus_(focus), result_(result), read_(max_reg_num()),
        written_(read_) {}

  void scan(basic_block bb) {
    read_.clear();
    written_.clear();
    rtx_insn *insn;
    FOR_BB_INSNS_REVERSE (bb, insn) {
      if (!NONDEBUG_INSN_P(insn))
        continue;
      if (rtx set = sinkable_set(insn, focus_)) {
        result_.evaluations += graph_.count(bb);
        if (reaches_end(insn, REGNO(SET_DEST(set))))
          record(insn, set);
      }
      df_ref ref;
      FOR_EACH_INSN_USE (ref, insn)
        read_.insert(DF_REF_REGNO(ref));
      FOR_EACH_INSN_DEF (ref, insn)
        written_.insert(DF_REF_REGNO(ref));
    }
  }

private:
  bool reaches_end(const rtx_insn *insn, unsigned dest) const {
    df_ref use;
    FOR_EACH_INSN_USE (use, insn)
      if (written_.contains(DF_REF_REGNO(use)))
        return false;
    return !read_.contains(dest) && !written_.contains(dest);
  }

  void record(rtx_insn *insn, rtx set) {
    std::vector<Sinkable> &all = result_.assignments;
    // An update is never the same as another.
    if (!is_update(set)) {
      int unhashable = 0;
      const unsigned hash = iterative_hash_hashval_t(
          REGNO(SET_DEST(set)),
          hash_rtx(SET_SRC(set), GET_MODE(SET_DEST(set)), &unhashable, nullptr, false));
      const auto [first, last] = by_hash_.equal_range(hash);
      for (auto entry = first; entry != last; ++entry)
        if (Sinkable &known = all[entry->second];
            known.dest() == SET_DEST(set) &&
            exp_equiv_p(known.source(), SET_SRC(set), 0, true)) {
          known.occurrences.push_back(insn);
          return;
        }
      by_hash_.emplace(hash, all.size());
    }
    all.push_back({set, speculation_risk(SET_SRC(set)), {insn}});
  }

  const FunctionGraph &graph_;
  const_bitmap focus_;
  SinkingProblem &result_;
  // The registers that the rest of the block mentions.
  IdSet read_;
  IdSet written_;
  std::unordered_multimap<unsigned, ExprId> by_hash_;
};

class Collector {
public:
  Collector(const FunctionGraph &graph, const std::vector<Sinkable> &assignments)
      : graph_(graph), assignments_(assignments),
        problem_(graph.make_reversed_problem(assignments.size())),
        memory_(assignments.size(), Direction::forward),
        everything_(assignments.size()), risky_(everything_), updates_(everything_),
        mentioning_(max_reg_num()), assigning_(max_reg_num()),
        by_uid_(get_max_uid(), no_id) {}

  Problem collect() && {
    for (ExprId expr = 0; expr < assignments_.size(); ++expr)
      index(expr);
    basic_block bb;
    FOR_EACH_BB_FN (bb, cfun)
      scan_writes(bb);
    problem_.sinking = {problem_.antloc, problem_.kill, updates_};
    FOR_ALL_BB_FN (bb, cfun)
      scan_reads(bb);
    bar_unfit_edges(graph_, problem_,
                    [&](ExprId expr) { return assignments_[expr].model(); });
    bar_back_edges();
    return std::move(problem_);
  }

private:
  void index(ExprId expr) {
    const Sinkable &assignment = assignments_[expr];
    for (const rtx_insn *insn : assignment.occurrences)
      by_uid_[INSN_UID(insn)] = expr;
    everything_.set(expr);
    if (assignment.risk != Risk::none)
      risky_.set(expr);
    if (is_update(assignment.set))
      updates_.set(expr);
    if (!aliases_ && contains_mem_rtx_p(assignment.source()))
      aliases_.emplace();
    memory_.watch(expr, assignment.source(), assignment.risk);

    assigning_[REGNO(assignment.dest())].push_back(expr);
    subrtx_iterator::array_type array;
    FOR_EACH_SUBRTX (iter, array, assignment.set, NONCONST)
      if (REG_P(*iter))
        for (unsigned regno = REGNO(*iter); regno < END_REGNO(*iter); ++regno)
          mentioning_[regno].push_back(expr);
  }

  void scan_writes(basic_block bb) {
    BlockScan scan(problem_, bb->index);
    const auto write = [&](df_ref def) {
      for (const ExprId expr : mentioning_[DF_REF_REGNO(def)])
        scan.kill(expr);
    };
    df_ref def;
    rtx_insn *insn;
    FOR_BB_INSNS_REVERSE (bb, insn) {
      if (!NONDEBUG_INSN_P(insn))
        continue;
      if (const ExprId expr = by_uid_[INSN_UID(insn)]; expr != no_id)
        scan.compute(expr);
      FOR_EACH_INSN_DEF (def, insn)
        write(def);
      memory_.scan(insn, scan);
      // A trap must not fall behind an effect, nor a load behind a call of free.
      if (is_barrier(insn))
        scan.kill(risky_);
    }
    FOR_EACH_ARTIFICIAL_DEF (def, bb->index)
      write(def);
    if (!single_pred_p(bb))
      scan.kill(updates_);
  }

  // A block is in the way if it reads the destination, and ends a pending assignment if
  // that is dead.
  void scan_reads(basic_block bb) {
    const BlockId b = bb->index;
    for (std::size_t w = 0; w < problem_.words(); ++w)
      problem_.avloc[b][w] = everything_[w];
    unsigned regno;
    bitmap_iterator iter;
    EXECUTE_IF_SET_IN_BITMAP (DF_LR_IN(bb), FIRST_PSEUDO_REGISTER, regno, iter)
      for (const ExprId expr : assigning_[regno])
        problem_.avloc.reset(b, expr);
    for (std::size_t w = 0; w < problem_.words(); ++w)
      problem_.kill[b][w] |= problem_.avloc[b][w];
    EXECUTE_IF_SET_IN_BITMAP (&DF_LR_BB_INFO(bb)->use, FIRST_PSEUDO_REGISTER, regno,
                              iter)
      for (const ExprId expr : assigning_[regno])
        problem_.kill.set(b, expr);
  }

  // A step of an induction variable is dead when the loop ends.  Saving that one
  // execution would cost a jump in every iteration.
  void bar_back_edges() {
    const FlowGraph &flow = graph_.flow();
    const std::vector<std::uint32_t> rank = flow.ranks();
    for (EdgeId e = 0; e < flow.num_edges(); ++e)
      if (rank[flow.to(e)] <= rank[flow.from(e)])
        problem_.barred.fill_row(e, true);
  }

  const FunctionGraph &graph_;
  const std::vector<Sinkable> &assignments_;
  Problem problem_;
  std::optional<AliasAnalysis> aliases_;
  MemoryKills memory_;
  BitVector everything_;
  BitVector risky_;
  BitVector updates_;
  // By register.
  std::vector<std::vector<ExprId>> mentioning_;
  std::vector<std::vector<ExprId>> assigning_;
  std::vector<ExprId> by_uid_;
};

} // namespace

rtx_insn *Sinkable::occurrence_in(BlockId block) const {
  for (rtx_insn *insn : occurrences)
    if (BLOCK_FOR_INSN(insn) == FunctionGraph::gcc_block(block))
      return insn;
  return nullptr;
}

SinkingProblem collect_sinking_problem(const FunctionGraph &graph, const_bitmap focus) {
  SinkingProblem result;
  Finder finder(graph, focus, result);
  basic_block bb;
  FOR_EACH_BB_FN (bb, cfun)
    finder.scan(bb);
  if (!result.assignments.empty())
    result.problem = Collector(graph, result.assignments).collect();
  return result;
}

} // namespace preplus
