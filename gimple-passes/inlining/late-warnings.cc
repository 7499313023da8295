#include "gimple-passes/inlining/late-warnings.h"

namespace preplus {

namespace {

// By DECL_UID.
std::set<unsigned> hidden;
std::optional<WithoutWarnings> silence;

void (*target_sets_function)(tree) = nullptr;

void update() {
  if (!cfun || hidden.count(DECL_UID(cfun->decl)) == 0 ||
      (cfun->curr_properties & PROP_rtl))
    silence.reset();
  else if (!silence)
    silence.emplace();
}

// Bodies are copied in, and may bring warnings, before any event of the plugin
// interface.
void set_function(tree decl) {
  target_sets_function(decl);
  update();
}

} // namespace

void hide_late_warnings_of(tree decl) {
  if (!target_sets_function)
    target_sets_function = std::exchange(targetm.set_current_function, set_function);
  hidden.insert(DECL_UID(decl));
}

void start_hiding_late_warnings(const char *plugin) {
  register_callback(
      plugin, PLUGIN_PASS_EXECUTION, [](void *, void *) { update(); }, nullptr);
}

} // namespace preplus
