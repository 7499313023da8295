#include "gimple-passes/gospel/optimiser.h"

#include "gcc-support/profile/function-graph.h"
#include "gcc-support/base/output-files.h"
#include "gcc-support/report/remarks.h"
#include "gimple-passes/gospel/actions.h"

namespace preplus::gospel {

namespace {

// The budget of one specification in one function; see docs/gospel.md.
constexpr std::int64_t first_steps = 200000;
constexpr unsigned max_sweeps = 16;
constexpr std::size_t max_rebuilds = 200;
// Both its applications and its statements stay below this, for a function of SIZE.
std::size_t growth_limit(std::size_t size) { return 1000 + 10 * size; }

// To measure the function after each would take quadratic time.
constexpr std::size_t applications_between_measures = 256;

// The first name in NODE, or no_id.
NameId first_name(const Node &node) {
  NameId name = node.op == Op::name ? node.number : no_id;
  for (std::size_t i = 0; name == no_id && i < node.arguments.size(); ++i)
    name = first_name(node.arguments[i]);
  return name;
}

std::string spell_statement(gimple *stmt) {
  pretty_printer printer;
  pp_gimple_stmt_1(&printer, stmt, 0, TDF_NOUID | TDF_SLIM);
  std::string text = pp_formatted_text(&printer);
  text.erase(text.find_last_not_of("; \n") + 1);
  return printable(text);
}

} // namespace

Optimiser::Optimiser(const Request &request, Program &program)
    : request_(request), specification_(*request.specification),
      evaluator_(specification_, program), search_(request.plan, evaluator_) {
  program.budget.reset(first_steps);
}

std::vector<location_t> Optimiser::key() {
  std::vector<location_t> places;
  for (const NameId name : search_.chosen_names())
    places.push_back(LOCATION_LOCUS(search_.location_of(name)));
  return places;
}

// Of what the first action works on, or else of anything that was found.
location_t Optimiser::location() {
  std::vector<NameId> names = search_.chosen_names();
  const NameId preferred = first_name(specification_.actions[0]);
  std::stable_partition(names.begin(), names.end(),
                        [&](NameId name) { return name == preferred; });
  for (const NameId name : names)
    if (const location_t where = search_.location_of(name);
        LOCATION_LOCUS(where) != UNKNOWN_LOCATION)
      return where;
  return DECL_SOURCE_LOCATION(cfun->decl);
}

std::string Optimiser::describe_point() {
  std::string text;
  for (const NameId name : search_.chosen_names()) {
    gimple *stmt = evaluator_.bindings[name].statement;
    text.append(text.empty() ? "" : ", ")
        .append(specification_.names[name].spelling)
        .append(stmt ? " is '" + spell_statement(stmt) + "'"
                     : " is the loop at line " +
                           std::to_string(LOCATION_LINE(search_.location_of(name))));
  }
  return text;
}

bool Optimiser::within_limits() {
  if (applications_ == 0)
    first_size_ = function_size().size;
  const std::size_t limit = growth_limit(first_size_);
  const bool measures = specification_.rebuilds_loops ||
                        applications_ % applications_between_measures == 1;
  if (applications_ < (specification_.rebuilds_loops ? max_rebuilds : limit) &&
      (!measures || function_size().size <= limit))
    return true;
  run_->refuse(function_location(), [&] {
    return specification_.name + " stops at its limit of applications or growth";
  });
  return false;
}

// Returns whether the search from this start can go on.
bool Optimiser::apply() {
  const location_t where = location();
  if (!within_limits() ||
      !run_->admit(dump_user_location_t::from_location_t(where), [&] {
        return specification_.name + " applied: " + describe_point();
      })) {
    is_stopped_ = true;
    return false;
  }
  if (settings().observe)
    ++applied_[key()];
  // A change is most likely to make a point of what the changed statement read.
  if (specification_.repeats && search_.starts_with_statement())
    each_name_used(evaluator_.bindings[search_.chosen_names()[0]].statement,
                   [&](tree name) {
                     if (!SSA_NAME_IS_DEFAULT_DEF(name))
                       starts_.push_back({SSA_NAME_DEF_STMT(name)});
                     return true;
                   });
  run_actions(evaluator_, request_.file, where);
  ++applications_;
  return !specification_.rebuilds_loops;
}

void Optimiser::sweep(const std::function<bool()> &found) {
  starts_ = search_.starts();
  std::reverse(starts_.begin(), starts_.end());
  while (!starts_.empty() && !is_stopped_) {
    const Start start = starts_.back();
    starts_.pop_back();
    abandoned_ += !search_.from(start, found);
  }
}

void Optimiser::run(PassRun &run, unsigned &points_seen) {
  run_ = &run;
  if (request_.lists) {
    sweep([&] {
      inform(location(), "preplus: %s@%u: %s", specification_.name.c_str(),
             ++points_seen, describe_point().c_str());
      return true;
    });
  } else if (request_.point) {
    is_stopped_ = points_seen >= *request_.point;
    sweep([&] {
      if (++points_seen < *request_.point)
        return true;
      apply();
      is_stopped_ = true;
      return false;
    });
  } else {
    for (unsigned round = 0; round < (specification_.repeats ? max_sweeps : 1);
         ++round) {
      const std::size_t before = applications_;
      sweep([&] { return apply(); });
      if (applications_ == before)
        break;
    }
  }
  if (abandoned_ != 0)
    run.refuse(function_location(), [&] {
      return specification_.name + " ran out of steps at " +
             std::to_string(abandoned_) + " places";
    });
}

std::optional<Points> Optimiser::points() {
  Points found;
  sweep([&] { return ++found[key()] != 0; });
  return abandoned_ == 0 ? std::optional(found) : std::nullopt;
}

} // namespace preplus::gospel
