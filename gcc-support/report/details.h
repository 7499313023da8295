// What the statistics file keeps of each function for `preplus report': its place in
// the source, its remarks, and the flow graph around its best motions.

#ifndef PREPLUS_GCC_SUPPORT_REPORT_DETAILS_H
#define PREPLUS_GCC_SUPPORT_REPORT_DETAILS_H

#include "gcc-support/base/gcc-compat.h"

#include "core/motion/problem.h"

namespace preplus {

// GCC's number for each block of a problem.
using BlockNumbers = std::function<BlockId(BlockId)>;

bool details_wanted();

// These two add to the details of the current function.
void record_remark(const char *kind, location_t where, const std::string &text);
// MOTION, which TEXT describes, saves GAIN evaluations, and has not been applied yet.
void record_cut(const Problem &problem, const BlockNumbers &number,
                const Motion &motion, const char *pass, const std::string &text,
                Weight gain);

// The details of the unit, as docs/formats.md describes them.
json::array *details_as_json();

} // namespace preplus

#endif
