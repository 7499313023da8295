// The files that `stats' and `dot' write.

#ifndef PREPLUS_GCC_SUPPORT_BASE_OUTPUT_FILES_H
#define PREPLUS_GCC_SUPPORT_BASE_OUTPUT_FILES_H

#include "gcc-support/base/gcc-compat.h"

namespace preplus {

// Makes DIR and its parents.  Returns 0 if files can be made in it, or else errno.
int prepare_folder(const std::string &dir);

// False in compiles that only repeat another, and would duplicate its files.
bool output_files_wanted();

// A file name, without suffix, that is the same each time this unit is compiled and
// differs from that of any other unit or LTO partition.
std::string unit_file_stem();

// TEXT, shortened and with anything awkward in a file name replaced.
std::string file_name_part(std::string_view text);

// TEXT as printable UTF-8.  A byte that does not fit becomes an octal escape.
std::string printable(std::string_view text);

// Replaces the file at PATH in one step, so that no reader sees part of it.  Failure
// is an error.
void write_file(const std::string &path, std::string_view contents);

} // namespace preplus

#endif
