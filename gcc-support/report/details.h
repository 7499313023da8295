// What the statistics file keeps of each function for `preplus report': its place in
// the source, its remarks, and the flow graph around its best motions.

#ifndef PREPLUS_GCC_SUPPORT_REPORT_DETAILS_H
#define PREPLUS_GCC_SUPPORT_REPORT_DETAILS_H

#include "gcc-support/base/gcc-compat.h"

#include "core/base/basics.h"

namespace preplus {

class Round;
struct Motion;

bool details_wanted();

// These two add to the details of the current function.
void record_remark(const char *kind, location_t where, const std::string &text);
// MOTION saves GAIN evaluations, and has not been applied yet.
void record_cut(const Round &round, const Motion &motion, const char *pass,
                Weight gain);

// The details of the unit, as docs/formats.md describes them.
json::array *details_as_json();

} // namespace preplus

#endif
