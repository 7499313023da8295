#include "core/gospel/request.h"

#include <algorithm>
#include <charconv>

#include "core/base/built-in.h"
#include "core/base/text.h"

namespace preplus::gospel {

namespace {

constexpr std::string_view suffix = ".gospel";

bool is_readable(const std::string &path) {
  return read_text_file(path, max_bytes).failure.empty();
}

// Takes `@list' or `@N' off the end of REQUEST's file.
void take_selection(Request &request) {
  const std::size_t at = request.file.rfind('@');
  if (at == std::string::npos)
    return;
  const std::string word = lower_case(request.file.substr(at + 1));
  const char *end = word.data() + word.size();
  unsigned number = 0;
  const auto [stop, error] = std::from_chars(word.data(), end, number);
  if (word == "list")
    request.lists = true;
  else if (stop == end && error == std::errc() && number > 0)
    request.point = number;
  else
    return;
  request.file.erase(at);
}

// Returns what is wrong, if anything is.
std::optional<std::string> load(Request &request) {
  FileText source;
  if (const auto shipped = built_in_text(request.file, suffix)) {
    source.text = *shipped;
    request.file = lower_case(request.file).append(suffix);
  } else {
    source = read_text_file(request.file, max_bytes);
  }
  if (!source.failure.empty())
    return "cannot read the specification '" + request.file + "': " + source.failure +
           "; expected a file or one of " + built_in_names(suffix) +
           ", and then perhaps @list or @N, from 1";
  const auto specification = std::make_shared<Specification>();
  if (const auto fault = read_specification(source.text, *specification))
    return describe(*fault, request.file);
  request.specification = specification;
  request.plan = plan_search(*specification);
  return std::nullopt;
}

std::string trimmed(const std::string &text) {
  const std::size_t first = text.find_first_not_of(" \t");
  return first == std::string::npos
             ? ""
             : text.substr(first, text.find_last_not_of(" \t") - first + 1);
}

} // namespace

std::vector<std::string> read_requests(const std::string &list,
                                       std::vector<Request> &requests) {
  std::vector<std::string> messages;
  const bool is_one_file = is_readable(list);
  for (std::size_t begin = 0, end = 0; end < list.size(); begin = end + 1) {
    end = is_one_file ? list.size() : std::min(list.find(',', begin), list.size());
    Request request;
    request.file = is_one_file ? list : trimmed(list.substr(begin, end - begin));
    if (!is_one_file)
      take_selection(request);
    if (const std::optional<std::string> message = load(request))
      messages.push_back(*message);
    else
      requests.push_back(std::move(request));
  }
  return messages;
}

} // namespace preplus::gospel
