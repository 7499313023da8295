#include "gcc-support/base/settings.h"

namespace preplus {

namespace {

Settings current;
unsigned admitted = 0;

} // namespace

const char *name_of(Algorithm algorithm) {
  for (const AlgorithmName &entry : algorithm_names)
    if (entry.algorithm == algorithm)
      return entry.name;
  gcc_unreachable();
}

const Settings &settings() { return current; }

void install_settings(Settings chosen) { current = std::move(chosen); }

bool admit_transformation() {
  if (current.limit && admitted >= *current.limit)
    return false;
  ++admitted;
  return true;
}

unsigned transformations_admitted() { return admitted; }

} // namespace preplus
