#include "plugin/pipeline.h"

#include "gcc-support/pass/driver.h"
#include "gcc-support/pass/guard.h"
#include "gcc-support/pass/scope.h"
#include "gcc-support/pass/verdict.h"
#include "gcc-support/report/advice.h"
#include "gcc-support/report/timers.h"
#include "gcc-support/target/hidden-state.h"
#include "gcc-support/target/traits.h"
#include "gcc-support/trials/option-trials.h"
#include "gcc-support/trials/trials.h"
#include "gimple-passes/gospel/gospel.h"
#include "gimple-passes/inlining/inlining.h"
#include "gimple-passes/inlining/late-warnings.h"
#include "gimple-passes/motion/passes.h"
#include "gimple-passes/signs/gimple-signs.h"
#include "rtl-passes/cold-saves/cold-saves.h"
#include "rtl-passes/common/replacement.h"
#include "rtl-passes/folding/folding.h"
#include "rtl-passes/folding/widening.h"
#include "rtl-passes/late/dispatch.h"
#include "rtl-passes/late/jumps.h"
#include "rtl-passes/late/operands.h"
#include "rtl-passes/late/slots.h"
#include "rtl-passes/post-ra/post-ra.h"
#include "rtl-passes/pre/rtl-pre.h"
#include "rtl-passes/resource/path-counters.h"
#include "rtl-passes/resource/rtl-sink.h"
#include "rtl-passes/validate/validator.h"

namespace preplus {

namespace {

constexpr Place before(const char *pass) { return {PASS_POS_INSERT_BEFORE, pass}; }
constexpr Place after(const char *pass) { return {PASS_POS_INSERT_AFTER, pass}; }
constexpr Place after_each(const char *pass) {
  return {PASS_POS_INSERT_AFTER, pass, true};
}

// In running order.  Each pass's header says why it belongs where it does.
// clang-format off
constexpr PassRow pipeline[] = {
    {"gospel",        Family::gospel,          after_each("*remove_cgraph_callee_edges"),
                                                                           gospel::make_pass},
    {"inlining",      Family::call_graph,      after("inline"),            make_inlining_pass},
    {"gimple-signs",  Family::gimple,          before("optimized"),        make_signs_pass},
    {"gimple-pre",    Family::gimple,          before("optimized"),        make_gimple_pre_pass},
    {"gimple-stores", Family::gimple,          before("optimized"),        make_gimple_stores_pass},
    {"gimple-sink",   Family::gimple,          before("optimized"),        make_gimple_sink_pass},
    {"path-counters", Family::instrumentation, before("rtl pre"),          make_path_counters_pass},
    {"rtl-pre",       Family::pre,             before("rtl pre"),          make_rtl_pre_pass},
    {"rtl-sink",      Family::pre,             before("rtl pre"),          make_rtl_sink_pass},
    {"widening",      Family::rtl,             before("bbpart"),           make_widening_pass},
    {"folding",       Family::rtl,             before("bbpart"),           make_folding_pass},
    {"cold-saves",    Family::rtl,             before("ira"),              make_cold_saves_pass},
    {"early-post-ra", Family::post_ra,         before("pro_and_epilogue"), make_post_ra_pass},
    {"post-ra",       Family::post_ra,         before("bbro"),             make_post_ra_pass},
    {"jumps",         Family::post_ra,         after("bbro"),              make_jumps_pass},
    {"operands",      Family::post_ra,         after("bbro"),              make_operands_pass},
    {"slots",         Family::post_ra,         after("bbro"),              make_slots_pass},
    {"trial",         Family::trial,           after(last_costly_pass),    make_verdict_pass},
    {"dispatch",      Family::post_ra,         before("alignments"),       make_dispatch_pass},
};
// clang-format on

void add_pass(const char *plugin, opt_pass *pass, const Place &place) {
  register_pass_info info = {pass, place.reference, place.at_every_instance ? 0 : 1,
                             place.position};
  register_callback(plugin, PLUGIN_PASS_MANAGER_SETUP, nullptr, &info);
}

void add_row(const char *plugin, const PassRow &row, pass_positioning_ops position) {
  if (row.place.position == position && is_enabled(row))
    add_pass(plugin, make_gcc_pass(row, validate::make_checkpoint), row.place);
}

void declare_timers(void *, void *) {
  for (const PassRow &row : pipeline)
    if (is_enabled(row))
      declare_timer(row.name);
  declare_timer(validation_timer);
}

// Called for each of GCC's passes.
void override_gate(void *gate, void *) {
  if (!cfun || !cfun->cfg)
    return;
  bool &is_open = *static_cast<bool *>(gate);
  if (strcmp(current_pass->name, "expand") == 0)
    remember_hidden_state_hazard();
  if (replacement() && strcmp(current_pass->name, "rtl pre") == 0)
    is_open = false;
  else if (has_options_for(current_pass) && !algorithm_exclusion() &&
           choose_options_for(current_pass))
    is_open = current_pass->gate(cfun);
}

void finish_function(void *, void *) {
  finish_trials();
  restore_options();
  replacement().reset();
}

} // namespace

std::vector<std::string> pass_names() {
  std::vector<std::string> names;
  for (const PassRow &row : pipeline)
    names.emplace_back(row.name);
  return names;
}

void register_pipeline(const char *plugin) {
  gospel::start(plugin);
  if (std::none_of(std::begin(pipeline), std::end(pipeline), is_enabled))
    return;
  add_pass(plugin, make_advice_pass(g), after("profile"));
  for (const PassRow &row : pipeline)
    add_row(plugin, row, PASS_POS_INSERT_BEFORE);
  // Of the passes that are put after one of GCC's, the last runs first.
  for (auto row = std::rbegin(pipeline); row != std::rend(pipeline); ++row)
    add_row(plugin, *row, PASS_POS_INSERT_AFTER);
  start_hiding_late_warnings(plugin);
  keep_placements_from_if_conversion();
  register_callback(plugin, PLUGIN_START_UNIT, declare_timers, nullptr);
  register_callback(plugin, PLUGIN_OVERRIDE_GATE, override_gate, nullptr);
  register_callback(plugin, PLUGIN_ALL_PASSES_END, finish_function, nullptr);
}

} // namespace preplus
