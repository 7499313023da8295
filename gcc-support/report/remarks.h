// Remarks for -fopt-info, -fsave-optimization-record, the pass's dump file and the
// statistics.
//
// Passes make theirs through PassRun, which builds the text only if remarks_wanted().

#ifndef PREPLUS_GCC_SUPPORT_REPORT_REMARKS_H
#define PREPLUS_GCC_SUPPORT_REPORT_REMARKS_H

#include "gcc-support/report/details.h"
#include "gcc-support/base/settings.h"

namespace preplus {

inline bool remarks_wanted() { return dump_enabled_p() || details_wanted(); }

inline dump_user_location_t function_location() {
  return dump_user_location_t::from_function_decl(cfun->decl);
}

inline void remark_done(const dump_user_location_t &where, const std::string &text) {
  record_remark("optimized", where.get_location_t(), text);
  if (dump_enabled_p())
    dump_printf_loc(MSG_OPTIMIZED_LOCATIONS, where, "preplus: %s\n", text.c_str());
}

// Ends the remark on the transformation that `limit' has just admitted.  Bisection
// reads it.
inline std::string transformation_tag(const char *pass) {
  return std::string(" [") + pass + " in " + function_name(cfun) + ", transformation " +
         std::to_string(transformations_admitted()) + "]";
}

// A refusal that the statistics do not keep.
inline void print_refusal(const dump_user_location_t &where, const std::string &text) {
  if (dump_enabled_p())
    dump_printf_loc(MSG_MISSED_OPTIMIZATION, where, "preplus: %s\n", text.c_str());
}

inline void remark_refused(const dump_user_location_t &where, const std::string &text) {
  record_remark("missed", where.get_location_t(), text);
  print_refusal(where, text);
}

} // namespace preplus

#endif
