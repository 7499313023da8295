// Ball and Larus's instrumentation, for `paths-generate'.
//
// It works on the very graph that `resource' will see, and so belongs in a compile that
// already has the edge profile.  A register points at the counter of the path so far.

#ifndef PREPLUS_RTL_PASSES_RESOURCE_PATH_COUNTERS_H
#define PREPLUS_RTL_PASSES_RESOURCE_PATH_COUNTERS_H

namespace preplus {

// Makes the current function count its paths, or says in a remark why not.
void add_path_counters();

} // namespace preplus

#endif
