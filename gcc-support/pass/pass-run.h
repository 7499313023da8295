// One run of a pass over the current function: its limit, remarks and statistics.

#ifndef PREPLUS_GCC_SUPPORT_PASS_PASS_RUN_H
#define PREPLUS_GCC_SUPPORT_PASS_PASS_RUN_H

#include "gcc-support/report/remarks.h"
#include "gcc-support/report/statistics.h"

namespace preplus {

class PassRun {
public:
  // BEFORE_FIRST_CHANGE is called as the first transformation is admitted.
  explicit PassRun(std::string name, std::function<void()> before_first_change = {})
      : name_(std::move(name)), before_first_change_(std::move(before_first_change)) {}

  const char *name() const { return name_.c_str(); }

  // The rounds that `rounds' leaves to a pass that has no use for more than MOST.
  static unsigned rounds(unsigned most) { return std::min(settings().rounds, most); }

  // Returns whether one more transformation may be made.  WHERE is a statement, an insn
  // or a location, and DESCRIBE returns the remark if that is wanted.
  template <typename Where, typename Describe>
  bool admit(const Where &where, Describe describe) {
    if (!admit_transformation())
      return false;
    if (transformations_++ == 0 && before_first_change_)
      before_first_change_();
    if (remarks_wanted())
      remark_done(where, describe() + transformation_tag(name()));
    return true;
  }

  // Says why a hot candidate stays as it is.
  template <typename Where, typename Describe>
  void refuse(const Where &where, Describe describe) const {
    if (remarks_wanted())
      remark_refused(where, describe() + (" [" + name_ + "]"));
  }

  std::size_t transformations() const { return transformations_; }

  // Adds a field to the row of statistics.
  template <typename Value> void set(const char *key, const Value &value) {
    if (statistics_wanted())
      fields_.emplace_back([=](StatisticsRow &row) { row.set(key, value); });
  }

  // For a pass whose evaluations are not all the statements or instructions.
  void set_evaluations(Weight before, Weight after) { evaluations_ = {before, after}; }

  // Writes the row.  BEFORE and AFTER count all statements or instructions.
  void report(Weight before, Weight after, bool is_undone = false) const;

private:
  std::string name_;
  std::function<void()> before_first_change_;
  std::size_t transformations_ = 0;
  std::optional<std::pair<Weight, Weight>> evaluations_;
  std::vector<std::function<void(StatisticsRow &)>> fields_;
};

} // namespace preplus

#endif
