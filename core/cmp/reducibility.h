// Keeps loops reducible as regions are copied: Bodík, Gupta and Soffa, section 2.2.
//
// The exits of a region's outer copy may enter a loop at several blocks.  Copying on,
// as far as a block that all of them reach, leaves that block the only way in.

#ifndef PREPLUS_CORE_CMP_REDUCIBILITY_H
#define PREPLUS_CORE_CMP_REDUCIBILITY_H

#include "core/graph/duplication.h"

namespace preplus {

// The blocks of a loop that has several entries; none if GRAPH is reducible.
std::vector<BlockId> irreducible_loop(const FlowGraph &graph);

// The duplication that leaves LOOP with one entry: the nearest common post-dominator,
// within it, of its entries and OLD_HEADER; or OLD_HEADER, if that copies less.
Duplication single_entry_extension(const FlowGraph &graph, const CopyRules &rules,
                                   Span<BlockId> loop, BlockId old_header);

} // namespace preplus

#endif
