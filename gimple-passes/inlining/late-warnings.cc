#include "gimple-passes/inlining/late-warnings.h"

namespace preplus {

namespace {

// By DECL_UID.
std::set<unsigned> hidden;
std::optional<WithoutWarnings> silence;

void before_pass(void *, void *) {
  if (!cfun || !hidden.count(DECL_UID(cfun->decl)) ||
      (cfun->curr_properties & PROP_rtl))
    silence.reset();
  else if (!silence && symtab->state == EXPANSION)
    silence.emplace();
}

} // namespace

void hide_late_warnings_of(tree decl) { hidden.insert(DECL_UID(decl)); }

void start_hiding_late_warnings(const char *plugin) {
  register_callback(plugin, PLUGIN_PASS_EXECUTION, before_pass, nullptr);
  register_callback(
      plugin, PLUGIN_ALL_PASSES_END, [](void *, void *) { silence.reset(); }, nullptr);
}

} // namespace preplus
