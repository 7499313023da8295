// Draws a flow network in Graphviz's language.

#ifndef PREPLUS_CORE_MOTION_GRAPHVIZ_H
#define PREPLUS_CORE_MOTION_GRAPHVIZ_H

#include "core/motion/cut-network.h"

namespace preplus {

// NETWORK has been cut.  The sink side is shaded and the cut is red.  TITLE may be
// any UTF-8 text.  Blocks are labelled by NUMBER_OF, if it is given.
using BlockNumbers = std::function<BlockId(BlockId)>;
std::string to_graphviz(const CutNetwork &network, const FlowGraph &graph,
                        const std::string &title,
                        const BlockNumbers &number_of = nullptr);

} // namespace preplus

#endif
