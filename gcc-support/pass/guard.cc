#include "gcc-support/pass/guard.h"

#include "gcc-support/report/timers.h"

namespace preplus {

namespace {

constexpr const char *result_names[] = {"proved", "unproved", "refuted"};

// The code is right again, so this must not stop a build that has -Werror.
void warn_of_refutation(const char *pass, const std::string &reason) {
  const WithoutWerror only_a_warning;
  const location_t where = DECL_SOURCE_LOCATION(cfun->decl);
  const auto_diagnostic_group group;
  if (warning_at(where, 0,
                 "preplus: the changes of %qs to %qD are refuted, and undone: %s", pass,
                 cfun->decl, reason.c_str()))
    inform(where,
           "the code is safe, but this is a fault in preplus; please report it to its "
           "maintainers with the command line, the preprocessed source "
           "(%<-save-temps%>) and its %<.gcda%> file; "
           "%<-fplugin-arg-preplus-disable=%s%> avoids it",
           pass);
}

} // namespace

void Guard::before_first_change() {
  if (!validator_ || (!settings().validate && !settings().sabotage))
    return;
  const PassTimer timer(validation_timer);
  checkpoint_ = validator_();
}

void Guard::sabotage(PassRun &run, unsigned seed) const {
  const char *damage = checkpoint_->damage(
      iterative_hash(run.name(), strlen(run.name()),
                     iterative_hash_hashval_t(seed, cfun->funcdef_no)));
  if (damage)
    run.set("sabotage", damage);
}

Outcome Guard::judge(PassRun &run) {
  if (!checkpoint_)
    return run.transformations() == 0 ? Outcome::unchanged : Outcome::changed;
  if (const std::optional<unsigned> seed = settings().sabotage)
    sabotage(run, *seed);
  if (!settings().validate)
    return Outcome::changed;

  const PassTimer timer(validation_timer);
  const Proof proof = checkpoint_->compare();
  run.set("proof", result_names[proof.result]);
  if (proof.result == Proof::proved)
    return Outcome::changed;
  checkpoint_->restore();
  run.set("proof_reason", proof.reason);
  run.refuse(function_location(), [&] {
    return std::string("the changes to ") + function_name(cfun) + " are " +
           result_names[proof.result] + ", and undone: " + proof.reason;
  });
  if (proof.result == Proof::refuted)
    warn_of_refutation(run.name(), proof.reason);
  return Outcome::undone;
}

} // namespace preplus
