#include "rtl-passes/pre-problem.h"

#include "core/block-scan.h"
#include "rtl-passes/memory-kills.h"

namespace preplus {

namespace {

class Collector {
public:
  Collector(const FunctionGraph &graph, CandidateTable &candidates)
      : graph_(graph), candidates_(candidates),
        problem_(graph.make_problem(candidates.size())),
        memory_(candidates.size(), Direction::backward), readers_(max_reg_num()),
        by_uid_(get_max_uid()) {}

  Problem collect() && {
    for (ExprId expr = 0; expr < candidates_.size(); ++expr)
      index(expr);
    basic_block bb;
    FOR_EACH_BB_FN (bb, cfun)
      scan_block(bb);
    for (EdgeId e = 0; e < graph_.flow().num_edges(); ++e)
      bar_edge(e);
    bar_unsafe_edges(problem_);
    return std::move(problem_);
  }

private:
  struct Site {
    ExprId expr = no_id;
    Occurrence *occurrence = nullptr;
  };

  void index(ExprId expr) {
    Candidate &candidate = candidates_[expr];
    for (Occurrence &occurrence : candidate.occurrences)
      by_uid_[INSN_UID(occurrence.insn)] = {expr, &occurrence};
    if (candidate.risk != Risk::none)
      problem_.hazards.guarded.set(expr);
    memory_.watch(expr, candidate.value, candidate.risk);

    subrtx_iterator::array_type array;
    FOR_EACH_SUBRTX (iter, array, candidate.value, NONCONST)
      if (REG_P(*iter) && !constant_definition(*iter))
        for (unsigned regno = REGNO(*iter); regno < END_REGNO(*iter); ++regno)
          readers_[regno].push_back(expr);

    df_ref def;
    FOR_EACH_INSN_DEF (def, candidate.model().insn)
      if (HARD_REGISTER_NUM_P(DF_REF_REGNO(def)))
        clobberers_[DF_REF_REGNO(def)].push_back(expr);
  }

  void write_register(BlockScan &scan, df_ref def) const {
    for (const ExprId expr : readers_[DF_REF_REGNO(def)]) {
      scan.kill(expr);
      scan.interrupt(expr);
    }
  }

  void scan_block(basic_block bb) {
    BlockScan scan(problem_, bb->index);
    df_ref def;
    FOR_EACH_ARTIFICIAL_DEF (def, bb->index)
      write_register(scan, def);

    rtx_insn *insn;
    FOR_BB_INSNS (bb, insn) {
      if (!NONDEBUG_INSN_P(insn))
        continue;
      const auto [expr, occurrence] = by_uid_[INSN_UID(insn)];
      if (occurrence && !occurrence->is_store())
        occurrence->upward_exposed = scan.compute(expr);
      memory_.scan(insn, scan);
      // A location whose address is in memory may have moved.
      if (occurrence && occurrence->is_store() &&
          !contains_mem_rtx_p(XEXP(SET_DEST(occurrence->set), 0)))
        scan.define(expr);
      FOR_EACH_INSN_DEF (def, insn)
        write_register(scan, def);
    }
  }

  // Whether EDGE carries a value in a register that an insertion might need for
  // itself, such as an argument or a call's result.
  static bool carries_scarce_register(edge e) {
    unsigned regno;
    bitmap_iterator iter;
    EXECUTE_IF_SET_IN_BITMAP (DF_LR_IN(e->dest), 0, regno, iter) {
      if (!HARD_REGISTER_NUM_P(regno))
        break;
      if (!fixed_regs[regno] &&
          !bitmap_bit_p(&df->regular_block_artificial_uses, regno) &&
          targetm.class_likely_spilled_p(REGNO_REG_CLASS(regno)))
        return true;
    }
    return false;
  }

  void bar_edge(EdgeId id) {
    edge e = graph_.gcc_edge(id);
    if ((e->flags & EDGE_COMPLEX) || e->dest == EXIT_BLOCK_PTR_FOR_FN(cfun) ||
        carries_scarce_register(e)) {
      problem_.barred.fill_row(id, true);
      return;
    }
    for (const auto &[regno, exprs] : clobberers_)
      if (bitmap_bit_p(DF_LR_IN(e->dest), regno))
        for (const ExprId expr : exprs)
          problem_.barred.set(id, expr);
  }

  const FunctionGraph &graph_;
  CandidateTable &candidates_;
  Problem problem_;
  MemoryKills memory_;
  // By register: the expressions that read it, and those whose insertion clobbers it.
  std::vector<std::vector<ExprId>> readers_;
  std::map<unsigned, std::vector<ExprId>> clobberers_;
  std::vector<Site> by_uid_;
};

} // namespace

Problem collect_pre_problem(const FunctionGraph &graph, CandidateTable &candidates) {
  return Collector(graph, candidates).collect();
}

} // namespace preplus
