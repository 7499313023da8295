// The program under simulation: its instructions, and where control has gone.

#ifndef PREPLUS_IA64_SIMULATOR_PROGRAM_H
#define PREPLUS_IA64_SIMULATOR_PROGRAM_H

#include <iosfwd>

#include "machine.h"

namespace ia64 {

constexpr Word bundle_bytes = 16;

// Reads a line for each instruction other than a nop, in the order of their addresses:
//
//     ADDRESS PREDICATE MNEMONIC DESTINATION... = SOURCE...
//
// The mnemonic `library' has one source, the name of a function of the C library.
void load_program(std::istream &listing);

Word address_of(const Instruction &insn);

// Counts a run that ends at BRANCH, and starts one at TARGET.
Instruction *jump(const Instruction &branch, Word target);

// Runs from ENTRY until the program returns to address 0.
void execute(Word entry);

// Calls the program's function whose descriptor is at FUNCTION, from the library.
Word call_back(Word function, Word first, Word second);

// A run is the code from the target of one taken branch to the next taken branch.
// Writes a line for each: the two addresses, and how often it ran.
void write_runs(std::ostream &out);

} // namespace ia64

#endif
