#include "rtl-passes/folding/widening.h"

#include "core/graph/max-flow.h"
#include "gcc-support/cost/cost-model.h"
#include "rtl-passes/common/debug-binds.h"
#include "rtl-passes/common/movable.h"

namespace preplus {

namespace {

// A predicate has an integer mode, but a register file of its own.
bool is_narrow_pseudo(const_rtx x) {
  return is_pseudo(x) && GET_MODE_CLASS(GET_MODE(x)) == MODE_INT &&
         GET_MODE(x) != BImode && paradoxical_subreg_p(word_mode, GET_MODE(x)) &&
         TRULY_NOOP_TRUNCATION_MODES_P(GET_MODE(x), word_mode);
}

rtx plain_set(rtx_insn *insn) {
  return NONJUMP_INSN_P(insn) && !multiple_sets(insn) && recog_memoized(insn) >= 0
             ? single_set(insn)
             : NULL_RTX;
}

// The insns of a chain of references, each once, in an order that -g does not change.
std::vector<rtx_insn *> insns_of(df_ref chain) {
  std::vector<rtx_insn *> insns;
  for (; chain; chain = DF_REF_NEXT_REG(chain))
    insns.push_back(DF_REF_INSN(chain));
  std::sort(insns.begin(), insns.end(),
            [](rtx_insn *a, rtx_insn *b) { return INSN_UID(a) < INSN_UID(b); });
  insns.erase(std::unique(insns.begin(), insns.end()), insns.end());
  return insns;
}

std::vector<rtx_insn *> definitions_of(const_rtx reg) {
  return insns_of(DF_REG_DEF_CHAIN(REGNO(reg)));
}

std::vector<rtx_insn *> uses_of(const_rtx reg) {
  return insns_of(DF_REG_USE_CHAIN(REGNO(reg)));
}

bool can_widen(rtx reg) {
  // An extension bounds even a value that was never set, and a load may count on that.
  if (bitmap_bit_p(DF_LR_OUT(ENTRY_BLOCK_PTR_FOR_FN(cfun)), REGNO(reg)))
    return false;
  for (df_ref use = DF_REG_USE_CHAIN(REGNO(reg)); use; use = DF_REF_NEXT_REG(use))
    if (rtx_insn *insn = DF_REF_INSN(use);
        !DEBUG_INSN_P(insn) && (recog_memoized(insn) < 0 || CALL_P(insn) ||
                                DF_REF_FLAGS_IS_SET(use, DF_REF_READ_WRITE)))
      return false;
  const std::vector<rtx_insn *> definitions = definitions_of(reg);
  return std::all_of(definitions.begin(), definitions.end(), [&](rtx_insn *insn) {
    return plain_set(insn) && SET_DEST(plain_set(insn)) == reg &&
           !can_throw_internal(insn);
  });
}

bool is_only_loaded(const_rtx x) {
  if (!is_narrow_pseudo(x) || DF_REG_DEF_COUNT(REGNO(x)) != 1)
    return false;
  rtx set = plain_set(definitions_of(x)[0]);
  return set && MEM_P(SET_SRC(set));
}

// Widens by one kind of extension.  A copy or a right shift between two wide pseudos
// needs none, so the choices depend on each other, and a minimum cut makes them.
class Widener {
public:
  Widener(const FunctionGraph &graph, rtx_code code, PassRun &run)
      : graph_(graph), code_(code), run_(run) {}

  // Returns the pseudos that should be wide.
  std::vector<rtx> choose() {
    basic_block bb;
    rtx_insn *insn;
    FOR_EACH_BB_FN (bb, cfun)
      if (graph_.count(bb) >= hot_count())
        FOR_BB_INSNS (bb, insn)
          if (rtx reg = extended_by(insn))
            network_.add_arc(MaxFlow::source, node_for(reg), saving(insn));
    // NOLINTNEXTLINE(modernize-loop-convert): the list grows.
    for (std::size_t i = 0; i < pseudos_.size(); ++i)
      price_definitions(pseudos_[i]);
    if (pseudos_.empty() || network_.arcs().size() > MaxFlow::max_arcs)
      return {};
    network_.solve(MaxFlow::Cut::smallest_source_side);
    std::vector<rtx> chosen;
    for (rtx reg : pseudos_)
      if (!network_.on_sink_side(nodes_.at(reg)))
        chosen.push_back(reg);
      else
        refuse(reg, can_widen(reg)
                        ? "its definitions would cost more than its uses save"
                        : "it may be unset, or is set or read in part");
    // A shift can be made wide only once its operand is.
    const auto rest = std::stable_partition(chosen.begin(), chosen.end(), [&](rtx reg) {
      return shifted_.count(reg) != 0;
    });
    std::reverse(chosen.begin(), rest);
    return chosen;
  }

  void widen(rtx reg) {
    const std::vector<rtx_insn *> definitions = definitions_of(reg);
    const std::vector<rtx_insn *> users = uses_of(reg);
    rtx wide = gen_reg_rtx(word_mode);
    rtx view = lowpart_subreg(GET_MODE(reg), wide, word_mode);
    rtx extension = gen_rtx_SET(wide, gen_rtx_fmt_e(code_, word_mode, reg));
    if (definitions.empty() || !view || recog_memoized(make_insn_raw(extension)) < 0 ||
        !propose_reading(reg, view, users)) {
      cancel_changes(0);
      return refuse(reg, "the target has no instruction for the wide form");
    }
    if (!run_.admit(definitions[0],
                    [&] { return "widened " + std::string(str_pattern_slim(reg)); }))
      return cancel_changes(0);
    confirm_change_group();

    narrow_mode_[wide] = GET_MODE(reg);
    if (shifted_.count(reg) != 0)
      shifted_.insert(wide);
    remove_reg_equal_equiv_notes_for_regno(REGNO(reg));
    for (rtx_insn *bind : users)
      rebind(bind, reg, view);
    for (rtx_insn *definition : definitions) {
      remove_reg_equal_equiv_notes(definition);
      if (propose_setting(definition, wide))
        confirm_change_group();
      else
        emit_insn_after_setloc(copy_rtx(extension), definition,
                               INSN_LOCATION(definition));
    }
  }

private:
  void refuse(const_rtx reg, const char *reason) const {
    if (df_ref definition = DF_REG_DEF_CHAIN(REGNO(reg)))
      run_.refuse(DF_REF_INSN(definition), [&] {
        return std::string(str_pattern_slim(reg)) + " stays narrow: " + reason;
      });
  }

  // The pseudo that INSN extends, or null.
  rtx extended_by(rtx_insn *insn) const {
    rtx set = plain_set(insn);
    if (!set || GET_CODE(SET_SRC(set)) != code_ || !REG_P(SET_DEST(set)) ||
        GET_MODE_CLASS(GET_MODE(SET_DEST(set))) != MODE_INT ||
        paradoxical_subreg_p(GET_MODE(SET_DEST(set)), word_mode))
      return NULL_RTX;
    rtx reg = XEXP(SET_SRC(set), 0);
    return is_narrow_pseudo(reg) ? reg : NULL_RTX;
  }

  // The operand of X, if X is the right shift that keeps it extended; or null.
  rtx shifted_by(rtx x) const {
    const bool keeps = GET_CODE(x) == (code_ == SIGN_EXTEND ? ASHIFTRT : LSHIFTRT) &&
                       CONST_INT_P(XEXP(x, 1)) &&
                       UINTVAL(XEXP(x, 1)) < GET_MODE_UNIT_PRECISION(GET_MODE(x));
    return keeps ? XEXP(x, 0) : NULL_RTX;
  }

  // The wide pseudo that X is the low part of, if it is extended from X's mode or a
  // narrower one; or null.
  rtx wide_form(rtx x) const {
    if (!x || !SUBREG_P(x) || !subreg_lowpart_p(x))
      return NULL_RTX;
    const auto known = narrow_mode_.find(SUBREG_REG(x));
    return known != narrow_mode_.end() && !partial_subreg_p(GET_MODE(x), known->second)
               ? SUBREG_REG(x)
               : NULL_RTX;
  }

  NodeId node_for(rtx reg) {
    const auto [entry, is_new] = nodes_.try_emplace(reg, 0);
    if (is_new) {
      entry->second = network_.add_node();
      pseudos_.push_back(reg);
    }
    return entry->second;
  }

  Weight saving(rtx_insn *insn) const {
    return time_cost(graph_.count(BLOCK_FOR_INSN(insn)));
  }

  void price_definitions(rtx reg) {
    const NodeId node = nodes_.at(reg);
    if (!can_widen(reg)) {
      network_.add_arc(node, MaxFlow::sink, MaxFlow::infinite);
      return;
    }
    rtx wide = gen_raw_REG(word_mode, REGNO(reg));
    for (rtx_insn *definition : definitions_of(reg)) {
      rtx source = SET_SRC(single_set(definition));
      // An extension replaces a copy, but the copy might have vanished.
      const bool is_free =
          !REG_P(source) && !SUBREG_P(source) && propose_setting(definition, wide);
      cancel_changes(0);
      if (is_free)
        continue;
      // A value that is shifted round a loop is past what the validator can prove.
      if (rtx operand = shifted_by(source); operand && is_only_loaded(operand))
        shifted_.insert(source = operand);
      network_.add_arc(
          node, is_narrow_pseudo(source) ? node_for(source) : MaxFlow::sink,
          deterrent(new_time_cost(graph_.count(BLOCK_FOR_INSN(definition))) +
                    size_cost(insn_bytes)));
    }
  }

  bool propose_reading(rtx reg, rtx view, const std::vector<rtx_insn *> &users) const {
    for (rtx_insn *user : users) {
      if (DEBUG_INSN_P(user))
        continue;
      if (extended_by(user) == reg) {
        rtx set = single_set(user);
        rtx part = lowpart_subreg(GET_MODE(SET_DEST(set)), SUBREG_REG(view), word_mode);
        if (!part)
          return false;
        validate_change(user, &SET_SRC(set), part, true);
        continue;
      }
      insn_propagation propagation(user, reg, view);
      propagation.should_unshare = true;
      if (!propagation.apply_to_pattern(&PATTERN(user)))
        return false;
    }
    return verify_changes(0);
  }

  // Proposes that DEFINITION set WIDE in one insn, and leaves the change pending if it
  // can.
  bool propose_setting(rtx_insn *definition, rtx wide) const {
    rtx set = single_set(definition);
    rtx source = SET_SRC(set);
    const machine_mode mode = GET_MODE(SET_DEST(set));
    const auto propose = [&](rtx value) {
      validate_change(definition, &SET_DEST(set), wide, true);
      validate_unshare_change(definition, &SET_SRC(set), value, true);
      if (verify_changes(0))
        return true;
      cancel_changes(0);
      return false;
    };
    if (rtx copied = wide_form(source))
      return propose(copied);
    if (rtx operand = wide_form(shifted_by(source));
        shifted_.count(operand) != 0 &&
        propose(gen_rtx_fmt_ee(GET_CODE(source), word_mode, operand, XEXP(source, 1))))
      return true;
    if (propose(simplify_gen_unary(code_, word_mode, source, mode)))
      return true;
    // Without a sign, the two extensions agree.
    return val_signbit_known_clear_p(mode, nonzero_bits(source, mode)) &&
           propose(simplify_gen_unary(ZERO_EXTEND, word_mode, source, mode));
  }

  const FunctionGraph &graph_;
  rtx_code code_;
  PassRun &run_;
  MaxFlow network_;
  std::vector<rtx> pseudos_;
  std::unordered_map<rtx, NodeId> nodes_;
  // The operands of the shifts that may become wide, and their wide forms.
  std::unordered_set<rtx> shifted_;
  // For each new pseudo, the mode that it is extended from.
  std::unordered_map<rtx, machine_mode> narrow_mode_;
};

class WideningPass final : public Pass {
public:
  void run(PassRun &run) override {
    // Computing the notes also rids debug binds and other notes of dead registers.
    df_note_add_problem();
    df_analyze();
    const FunctionGraph graph;
    for (const rtx_code code : {ZERO_EXTEND, SIGN_EXTEND}) {
      Widener widener(graph, code, run);
      for (rtx reg : widener.choose())
        if (can_widen(reg))
          widener.widen(reg);
    }
  }
};

} // namespace

std::unique_ptr<Pass> make_widening_pass() { return std::make_unique<WideningPass>(); }

} // namespace preplus
