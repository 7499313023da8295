#include "rtl-passes/pre/problem.h"

#include "core/motion/block-scan.h"
#include "rtl-passes/common/computations.h"
#include "rtl-passes/common/memory-kills.h"

namespace preplus {

namespace {

class Collector {
public:
  Collector(const FunctionGraph &graph, CandidateTable &candidates)
      : graph_(graph), candidates_(candidates),
        problem_(graph.make_problem(candidates.size())),
        memory_(candidates.size(), Direction::backward), users_(max_reg_num()),
        by_uid_(get_max_uid()) {}

  Problem collect() && {
    for (ExprId expr = 0; expr < candidates_.size(); ++expr)
      index(expr);
    basic_block bb;
    FOR_EACH_BB_FN (bb, cfun)
      scan_block(bb);
    bar_unfit_edges(graph_, problem_,
                    [&](ExprId expr) { return candidates_[expr].model().insn; });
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
          users_[regno].push_back(expr);
  }

  void write_register(BlockScan &scan, df_ref def) const {
    for (const ExprId expr : users_[DF_REF_REGNO(def)]) {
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

  const FunctionGraph &graph_;
  CandidateTable &candidates_;
  Problem problem_;
  MemoryKills memory_;
  // By register: the expressions that read it.
  std::vector<std::vector<ExprId>> users_;
  std::vector<Site> by_uid_;
};

} // namespace

Problem collect_pre_problem(const FunctionGraph &graph, CandidateTable &candidates) {
  return Collector(graph, candidates).collect();
}

} // namespace preplus
