#include "gcc-support/report/timers.h"

namespace preplus {

namespace {

// GCC keeps the pointer, and may tell items apart by it.
const char *item_for(const char *name) {
  static auto *items = new std::set<std::string>;
  return items->insert(std::string("preplus ") + name).first->c_str();
}

} // namespace

PassTimer::PassTimer(const char *name) {
  if (g_timer)
    g_timer->push_client_item(item_for(name));
}

PassTimer::~PassTimer() {
  if (g_timer)
    g_timer->pop_client_item();
}

void declare_timer(const char *name) { const PassTimer brief(name); }

} // namespace preplus
