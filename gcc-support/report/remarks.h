// Remarks for -fopt-info, -fsave-optimization-record, the pass's dump file and the
// statistics.
//
// Callers test remarks_wanted() before they build the text.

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

inline void remark_transformation(const dump_user_location_t &where, const char *pass,
                                  const std::string &text) {
  remark_done(where, text + transformation_tag(pass));
}

inline void remark_refused(const dump_user_location_t &where, const std::string &text) {
  record_remark("missed", where.get_location_t(), text);
  if (dump_enabled_p())
    dump_printf_loc(MSG_MISSED_OPTIMIZATION, where, "preplus: %s\n", text.c_str());
}

} // namespace preplus

#endif
