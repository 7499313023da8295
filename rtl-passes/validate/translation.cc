#include "rtl-passes/validate/translation.h"

namespace preplus::validate {

namespace {

using proof::Action;

// Unlike rtx_equal_p, this minds the attributes of memory, and not which scratch is
// which.
bool is_same_rtl(const_rtx a, const_rtx b) {
  if (a == b)
    return true;
  if (!a || !b || GET_CODE(a) != GET_CODE(b) || GET_MODE(a) != GET_MODE(b))
    return false;
  if (MEM_P(a) &&
      (MEM_ATTRS(a) != MEM_ATTRS(b) || MEM_VOLATILE_P(a) != MEM_VOLATILE_P(b) ||
       MEM_READONLY_P(a) != MEM_READONLY_P(b)))
    return false;
  const char *format = GET_RTX_FORMAT(GET_CODE(a));
  if (GET_CODE(a) == PARALLEL) {
    for (int i = 0; i < XVECLEN(a, 0) && XVECLEN(a, 0) == XVECLEN(b, 0); ++i)
      if (!is_same_rtl(XVECEXP(a, 0, i), XVECEXP(b, 0, i)))
        return false;
    return XVECLEN(a, 0) == XVECLEN(b, 0);
  }
  if (!MEM_P(a) && format[strspn(format, "e")] != '\0')
    return rtx_equal_p(a, b);
  for (int i = 0; format[i] == 'e'; ++i)
    if (!is_same_rtl(XEXP(a, i), XEXP(b, i)))
      return false;
  return true;
}

} // namespace

Translation::Translation(const Capture &before, const Capture &after)
    : old_(before), locations_(terms_, world_),
      expressions_(terms_, locations_, oracle_),
      statements_(terms_, locations_, expressions_), known_(before.next_uid) {
  world_.may_alias = [this](proof::Reference load, proof::Reference store,
                            proof::Side side) {
    return oracle_.may_alias(load, store, side);
  };
  for (const CapturedInsn &insn : before.insns) {
    known_[INSN_UID(insn.insn)].insn = &insn;
    survey(insn);
  }
  mentioned_before_ = locations_.mentioned();
  for (const CapturedInsn &insn : after.insns) {
    const Known *known = known_as(insn);
    if (known && known->insn->may_throw == insn.may_throw &&
        is_same_rtl(known->insn->pattern, insn.pattern) &&
        is_same_rtl(known->insn->usage, insn.usage))
      continue;
    if (known)
      known_[INSN_UID(insn.insn)].insn = nullptr;
    survey(insn);
  }
  translate(before, before_);
  translate(after, after_);
}

void Translation::survey(const CapturedInsn &insn) {
  locations_.survey(insn.pattern);
  if (insn.usage)
    locations_.survey(insn.usage);
}

const Translation::Known *Translation::known_as(const CapturedInsn &insn) const {
  const std::size_t uid = INSN_UID(insn.insn);
  return uid < known_.size() && known_[uid].insn ? &known_[uid] : nullptr;
}

const char *Translation::unmodelled() const {
  // NOLINTNEXTLINE(misc-redundant-expression): the target decides these.
  if (BYTES_BIG_ENDIAN || WORDS_BIG_ENDIAN || BITS_BIG_ENDIAN)
    return "a big-endian target";
  return expressions_.unmodelled();
}

std::string Translation::name_of(VariableId variable) const {
  const unsigned regno = locations_.register_of(variable);
  if (regno == INVALID_REGNUM)
    return "a spill slot";
  return HARD_REGISTER_NUM_P(regno) ? reg_names[regno] : "r" + std::to_string(regno);
}

bool Translation::is_new(const Capture &function, BlockId b) const {
  return function.blocks[b].origin >= old_.blocks.size();
}

// If block B ends in a new branch round one new block, that block.
std::optional<BlockId> Translation::skipped_block(const Capture &function,
                                                  BlockId b) const {
  const std::vector<BlockId> &next = function.blocks[b].successors;
  if (next.size() != 2 || !is_new(function, next[0]) || !is_new(function, next[1]) ||
      function.blocks[next[1]].successors != std::vector<BlockId>{next[0]})
    return std::nullopt;
  const Span<CapturedInsn> insns = function.insns_of(next[1]);
  const bool is_straight =
      std::none_of(insns.begin(), insns.end(),
                   [](const CapturedInsn &each) { return JUMP_P(each.insn); });
  return is_straight ? std::optional(next[1]) : std::nullopt;
}

TermId Translation::add_insn(const CapturedInsn &insn, TermId guard,
                             proof::Program &program) {
  const Known *known = known_as(insn);
  if (known && &program == &after_ && guard == no_id) {
    after_.actions.insert(after_.actions.end(), before_.actions.begin() + known->first,
                          before_.actions.begin() + known->last);
    return known->choice;
  }
  const std::uint32_t first = program.actions.size();
  const TermId choice = statements_.add_insn(insn, guard, program.actions);
  if (known && &program == &before_)
    known_[INSN_UID(insn.insn)] = {&insn, first, std::uint32_t(program.actions.size()),
                                   choice};
  return choice;
}

// Returns the block's choice.
TermId Translation::add_insns(const Capture &function, BlockId b, TermId guard,
                              proof::Program &program) {
  HARD_REG_SET unsaved = unsaved_ ? unsaved_->on_entry(b) : HARD_REG_SET();
  TermId choice = no_id;
  for (const CapturedInsn &insn : function.insns_of(b)) {
    if (unsaved_ && unsaved_->step(insn, unsaved))
      program.actions.push_back({Action::effect, 0, true, 0,
                                 expressions_.opaque(CLOBBER, 0, token_bits, {})});
    choice = add_insn(insn, guard, program);
  }
  return choice;
}

void Translation::translate(const Capture &function, proof::Program &program) {
  if (epilogue_completed)
    unsaved_.emplace(function, mentioned_before_);
  program.blocks.resize(function.blocks.size());
  program.actions.reserve(&program == &after_ ? before_.actions.size() * 9 / 8
                                              : 2 * function.insns.size());
  for (BlockId b = 0; b < function.blocks.size(); ++b) {
    proof::Block &block = program.blocks[b];
    block.first = program.actions.size();
    block.successors = function.blocks[b].successors;
    block.is_new = is_new(function, b);
    if (b == EXIT_BLOCK)
      statements_.add_exit(old_.live_out, program.actions);
    if (function.blocks[b].is_landing_pad)
      statements_.add_landing(program.actions);
    block.choice = add_insns(function, b, no_id, program);

    const bool is_two_way = block.choice != no_id && terms_.width(block.choice) == 1 &&
                            block.successors.size() >= 2;
    if (const auto skipped = is_two_way ? skipped_block(function, b) : std::nullopt) {
      // That is how a predicate is spelled before allocation.
      const VariableId runs = locations_.scratch(1);
      program.actions.push_back(
          {Action::assign, 0, true, runs, terms_.complement(block.choice)});
      add_insns(function, *skipped, locations_.contents(runs), program);
      block.choice = no_id;
      block.successors.pop_back();
    } else if (is_two_way) {
      // A branch and its inverse must come out the same.
      const auto [test, is_negated] = without_negation(terms_, block.choice);
      block.choice = test;
      if (is_negated)
        std::swap(block.successors[0], block.successors[1]);
    }
    block.last = program.actions.size();
  }
}

} // namespace preplus::validate
