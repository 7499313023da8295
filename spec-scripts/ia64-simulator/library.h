// The C library.  Debian has none for Itanium, so calls go to the host's.
//
// That works because the program was preprocessed with the host's headers, and the
// two machines lay out data alike.

#ifndef PREPLUS_IA64_SIMULATOR_LIBRARY_H
#define PREPLUS_IA64_SIMULATOR_LIBRARY_H

#include <optional>

#include "machine.h"

namespace ia64 {

// Returns a number for call_library, if there is such a function.
std::optional<Word> find_in_library(const std::string &name);

// Takes the arguments from the registers, and leaves the result there.
void call_library(Word function);

} // namespace ia64

#endif
