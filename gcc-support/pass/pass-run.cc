#include "gcc-support/pass/pass-run.h"

namespace preplus {

void PassRun::report(Weight before, Weight after, bool is_undone) const {
  if (!statistics_wanted())
    return;
  if (evaluations_)
    std::tie(before, after) = *evaluations_;
  StatisticsRow row(name(), before, is_undone ? before : after);
  row.set("transformations", transformations_);
  for (const auto &set_field : fields_)
    set_field(row);
}

} // namespace preplus
