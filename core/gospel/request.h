// One item of `gospel=': a specification, and where to apply it.

#ifndef PREPLUS_CORE_GOSPEL_REQUEST_H
#define PREPLUS_CORE_GOSPEL_REQUEST_H

#include <memory>

#include "core/gospel/search-plan.h"

namespace preplus::gospel {

struct Request {
  std::string file;
  // Shared, so that the plan of a copy still points into it.
  std::shared_ptr<const Specification> specification;
  std::vector<Step> plan;
  // NAME@list shows the points, and applies nothing.
  bool lists = false;
  // NAME@N applies only the Nth point of that list.
  std::optional<unsigned> point;
};

// The names of Gospel's rows in the statistics.
inline std::string pass_name(const Request &request) {
  return "gospel-" + request.specification->name;
}
inline constexpr char interaction_pass[] = "interaction";

// Appends the items of LIST, which has commas between them, unless it is the name of
// one file.  Returns a message for each faulty item.
std::vector<std::string> read_requests(const std::string &list,
                                       std::vector<Request> &requests);

} // namespace preplus::gospel

#endif
