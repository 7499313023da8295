// The entry point: checks the compiler, reads the arguments, registers the passes.

#include "gcc-support/base/gcc-compat.h"

#include "plugin-version.h"

#include "gcc-support/report/advice.h"
#include "gcc-support/report/ccache.h"
#include "gcc-support/target/hidden-state.h"
#include "gcc-support/trials/option-trials.h"
#include "gcc-support/report/statistics.h"
#include "gcc-support/trials/trials.h"
#include "gimple-passes/signs/gimple-signs.h"
#include "gimple-passes/gospel/pass.h"
#include "gimple-passes/motion/passes.h"
#include "plugin/arguments.h"
#include "rtl-passes/cold-saves/cold-saves.h"
#include "rtl-passes/folding/folding.h"
#include "rtl-passes/late/jumps.h"
#include "rtl-passes/late/operands.h"
#include "rtl-passes/post-ra/post-ra.h"
#include "rtl-passes/pre/rtl-pre.h"
#include "rtl-passes/late/slots.h"

__attribute__((visibility("default"))) int plugin_is_GPL_compatible;

namespace preplus {

namespace {

// Makes the same comparison as plugin_default_version_check, but names the field.
bool built_for(const plugin_gcc_version &running) {
  using Field = const char *plugin_gcc_version::*;
  const std::pair<const char *, Field> fields[] = {
      {"version", &plugin_gcc_version::basever},
      {"date stamp", &plugin_gcc_version::datestamp},
      {"development phase", &plugin_gcc_version::devphase},
      {"revision", &plugin_gcc_version::revision},
      {"configure arguments", &plugin_gcc_version::configuration_arguments},
  };
  for (const auto &[name, field] : fields)
    if (strcmp(gcc_version.*field, running.*field) != 0) {
      error_at(UNKNOWN_LOCATION,
               "preplus was built for another GCC: the field %qs is %qs in the plugin, "
               "and %qs in this compiler",
               name, gcc_version.*field, running.*field);
      inform(UNKNOWN_LOCATION, "rebuild it with %<make TARGET_CC=COMPILER%>, naming "
                               "the compiler that will load it");
      return false;
    }
  return true;
}

void add_pass(const char *plugin, opt_pass *pass, pass_positioning_ops position,
              const char *reference) {
  register_pass_info info = {pass, reference, 1, position};
  register_callback(plugin, PLUGIN_PASS_MANAGER_SETUP, nullptr, &info);
}

void override_gate(void *gate, void *) {
  // -fdump-passes asks every gate, outside any pass and of a function without a body.
  if (!current_pass || !cfun || !cfun->cfg)
    return;
  if (strcmp(current_pass->name, "expand") == 0)
    remember_hidden_state_hazard();
  if (pre_pass_replaced_stock() && strcmp(current_pass->name, "rtl pre") == 0)
    *static_cast<bool *>(gate) = false;
  else if (choose_options_for(current_pass))
    *static_cast<bool *>(gate) = current_pass->gate(cfun);
}

void finish_function_passes(void *, void *) {
  finish_trials();
  restore_options();
}

void register_passes(const char *plugin) {
  const bool is_auto = settings().algorithm == Algorithm::automatic;
  if (!is_auto || settings().rtl)
    add_pass(plugin, make_pre_pass(g), PASS_POS_INSERT_BEFORE, "rtl pre");
  register_callback(plugin, PLUGIN_OVERRIDE_GATE, override_gate, nullptr);
  if (!is_auto)
    return;
  if (settings().gimple) {
    add_pass(plugin, make_extension_pass(g), PASS_POS_INSERT_BEFORE, "optimized");
    add_pass(plugin, make_gimple_motion_pass(g), PASS_POS_INSERT_BEFORE, "optimized");
  }
  if (settings().rtl) {
    add_pass(plugin, make_folding_pass(g), PASS_POS_INSERT_BEFORE, "bbpart");
    add_pass(plugin, make_cold_saves_pass(g), PASS_POS_INSERT_BEFORE, "ira");
  }
  add_pass(plugin, make_verdict_pass(g), PASS_POS_INSERT_AFTER, last_costly_pass());
  if (settings().post_ra) {
    add_pass(plugin, make_early_post_ra_pass(g), PASS_POS_INSERT_BEFORE,
             "pro_and_epilogue");
    add_pass(plugin, make_post_ra_pass(g), PASS_POS_INSERT_BEFORE, "bbro");
    // Of the passes that are put after one of GCC's, the last runs first.
    add_pass(plugin, make_slot_filling_pass(g), PASS_POS_INSERT_AFTER, "bbro");
    add_pass(plugin, make_operand_pass(g), PASS_POS_INSERT_AFTER, "bbro");
    add_pass(plugin, make_jump_removal_pass(g), PASS_POS_INSERT_AFTER, "bbro");
  }
  register_callback(plugin, PLUGIN_ALL_PASSES_END, finish_function_passes, nullptr);
}

} // namespace

} // namespace preplus

__attribute__((visibility("default"))) int plugin_init(plugin_name_args *plugin,
                                                       plugin_gcc_version *version) {
  if (!preplus::built_for(*version))
    return 1;
  std::optional<preplus::Settings> settings = preplus::parse_arguments(*plugin);
  if (!settings)
    return 0; // The errors end the compile.
  preplus::install_settings(std::move(*settings));

  const char *name = plugin->base_name;
  static plugin_info info = {preplus::version, preplus::help_text().c_str()};
  register_callback(name, PLUGIN_INFO, nullptr, &info);
  preplus::declare_inputs_to_ccache(name);
  register_callback(
      name, PLUGIN_START_UNIT, [](void *, void *) { preplus::mark_plugin_present(); },
      nullptr);
  register_callback(
      name, PLUGIN_FINISH_UNIT, [](void *, void *) { preplus::write_statistics(); },
      nullptr);
  preplus::add_pass(name, preplus::make_advice_pass(g), PASS_POS_INSERT_AFTER,
                    "profile");
  preplus::gospel::register_pass(name);
  if (preplus::settings().algorithm != preplus::Algorithm::off)
    preplus::register_passes(name);
  return 0;
}
