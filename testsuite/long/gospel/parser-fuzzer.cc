// For libFuzzer: no text may crash what reads and analyses a specification.

#include <cstdlib>

#include "core/gospel/interactions.h"
#include "core/gospel/search-plan.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t *data, std::size_t size) {
  using namespace preplus::gospel;
  const std::string_view text(reinterpret_cast<const char *>(data), size);
  Specification specification;
  if (const std::optional<Fault> fault = read_specification(text, specification)) {
    if (fault->cause.empty() || fault->position.begin > size)
      std::abort();
    return 0;
  }
  if (plan_search(specification).empty())
    std::abort();
  for (const Reason &reason : derive_interaction(specification, specification).enables)
    if (specification.quote(reason.action).empty() ||
        specification.quote(reason.condition).empty())
      std::abort();
  return 0;
}
