#include "rtl-passes/validate/validator.h"

#include "core/proof/validation.h"
#include "rtl-passes/validate/sabotage.h"
#include "rtl-passes/validate/translation.h"

namespace preplus::validate {

namespace {

using proof::Finding;

std::string explain(const Finding &finding, const Translation &translation) {
  const std::string block = " in block " + std::to_string(finding.block);
  switch (finding.kind) {
  case Finding::proved:
    return {};
  case Finding::out_of_budget:
    return "the budget of work ran out";
  case Finding::missing_rule:
    return "an identity that it relies on is not modelled";
  case Finding::other_flow:
    return "it does not branch where it did";
  case Finding::other_effect:
    return "a call, a store or another effect differs" + block;
  case Finding::other_choice:
    return "a branch may go another way" + block;
  case Finding::other_value:
    return "the value of " + translation.name_of(finding.variable) + " differs" + block;
  case Finding::new_trap:
    return "an operation may trap on a path that lacked it," + block;
  }
  gcc_unreachable();
}

class RtlCheckpoint final : public Checkpoint {
public:
  RtlCheckpoint() : before_(capture(&snapshot_)) {}

  Proof compare() const override {
    const Capture after = capture(nullptr);
    Translation translation(before_, after);
    if (const char *construct = translation.unmodelled())
      return {Proof::unproved, std::string(construct) + " is not modelled"};
    proof::Trace trace;
    if (dump_file && (dump_flags & TDF_DETAILS))
      trace = [](const std::string &line) {
        fprintf(dump_file, "validate: %s\n", line.c_str());
      };
    const Finding finding = proof::validate(
        translation.terms(), translation.world(), translation.before(),
        translation.after(),
        proof::budget_for(translation.before(), translation.after()), trace);
    const Proof::Result result = finding.kind == Finding::proved ? Proof::proved
                                 : finding.refutes()             ? Proof::refuted
                                                                 : Proof::unproved;
    return {result, explain(finding, translation)};
  }

  void restore() override { snapshot_.restore(); }

  const char *damage(unsigned seed) const override { return sabotage(snapshot_, seed); }

private:
  Snapshot snapshot_;
  Capture before_;
};

} // namespace

std::unique_ptr<Checkpoint> make_checkpoint() {
  const WithoutProposedChanges confirmed_only;
  return std::make_unique<RtlCheckpoint>();
}

} // namespace preplus::validate
