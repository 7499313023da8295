#include "gcc-support/report/advice.h"

#include "gcc-support/base/settings.h"

namespace preplus {

namespace {

// An assembler symbol that no object file gets.
constexpr char presence_mark[] = ".Lpreplus_present";

struct Census {
  unsigned functions = 0;
  // Those whose options let the passes run.
  unsigned optimized = 0;
  // Those that training would have counted, and those of them that have counts.
  unsigned countable = 0;
  unsigned counted = 0;
  // Those whose lack of counts shows that the source has changed.
  std::vector<tree> misfits;
};

bool options_allow_motion(tree decl) {
  return options_allow_passes(decl) &&
         (!opt_for_fn(decl, optimize_size) || settings().stress);
}

bool is_countable(tree decl) {
  return !DECL_ARTIFICIAL(decl) &&
         !lookup_attribute("no_profile_instrument_function", DECL_ATTRIBUTES(decl));
}

// GCC discards the counts of a copy that never ran because the linker chose another.
bool may_have_other_copies(tree decl) { return DECL_COMDAT(decl) || DECL_WEAK(decl); }

Census take_census() {
  Census census;
  cgraph_node *node;
  FOR_EACH_FUNCTION_WITH_GIMPLE_BODY (node) {
    tree decl = node->decl;
    if (DECL_EXTERNAL(decl))
      continue;
    ++census.functions;
    census.optimized += options_allow_motion(decl);
    if (!is_countable(decl))
      continue;
    ++census.countable;
    if (profile_status_for_fn(DECL_STRUCT_FUNCTION(decl)) == PROFILE_READ)
      ++census.counted;
    else if (!may_have_other_copies(decl))
      census.misfits.push_back(decl);
  }
  return census;
}

void advise_on_level() {
  const char *cause = optimize == 0    ? "-O0"
                      : optimize_debug ? "-Og"
                      : optimize_size  ? "-Os"
                      : flag_gcse      ? "the optimize attribute"
                      : optimize == 1  ? "-O1"
                                       : "-fno-gcse";
  inform(UNKNOWN_LOCATION,
         "preplus leaves %qs alone: %qs runs no PRE; use %<-O2%> or %<-O3%>",
         main_input_filename, cause);
}

void advise_on_missing_profile() {
  const char *outcome = settings().algorithm == Algorithm::automatic
                            ? "it compiles as under stock GCC"
                            : "it gets lazy code motion alone";
  if (!flag_branch_probabilities)
    inform(UNKNOWN_LOCATION,
           "preplus has no profile for any function of %qs, so %s; build with "
           "%<-fprofile-generate%>, run the program, and then add %<-fprofile-use%>",
           main_input_filename, outcome);
  else if (warn_missing_profile)
    inform(UNKNOWN_LOCATION,
           "preplus found no profile for any function of %qs, so %s; train a build "
           "that has %<-fprofile-generate%>, and give its objects the same names",
           main_input_filename, outcome);
}

void advise_on_stale_profile(const Census &census) {
  // These options leave functions without counts on purpose.
  if (flag_profile_partial_training || flag_profile_filter_files ||
      flag_profile_exclude_files)
    return;
  inform(DECL_SOURCE_LOCATION(census.misfits.front()),
         "preplus: the profile is stale: it does not fit %u of the %u functions, such "
         "as %qD; delete it and train again",
         static_cast<unsigned>(census.misfits.size()), census.countable,
         census.misfits.front());
}

bool needs_profile() {
  return settings().algorithm != Algorithm::lcm && !settings().stress &&
         !flag_auto_profile;
}

// A plugin that the link does not load cannot speak there, but top-level assembly
// travels with the intermediate code.  It warns once, unless mark_plugin_present ran.
void leave_warning_for_link() {
  const std::string mark = presence_mark;
  const std::string text =
      ".ifndef " + mark + "\n\t.set " + mark + ", 0\n\t.warning \"preplus did not " +
      "run: with -flto, the link command needs -fplugin= and its arguments too\"" +
      "\n\t.endif";
  symtab->finalize_toplevel_asm(
      build_string(static_cast<int>(text.size()) + 1, text.c_str()));
}

void advise() {
  const Census census = take_census();
  if (census.functions == 0)
    return;
  // Specifications need neither a profile nor the options of PRE.
  if (!settings().gospel.empty()) {
    if (flag_generate_lto && settings().gospel_runs_late.value_or(true))
      leave_warning_for_link();
    return;
  }
  if (settings().algorithm == Algorithm::off)
    return;
  if (census.optimized == 0)
    return advise_on_level();
  if (needs_profile() && census.counted < census.countable) {
    if (!profile_info)
      advise_on_missing_profile();
    else if (!census.misfits.empty())
      advise_on_stale_profile(census);
  }
  const bool has_work = census.counted > 0 || settings().stress ||
                        settings().algorithm != Algorithm::automatic;
  if (flag_generate_lto && has_work)
    leave_warning_for_link();
}

const pass_data advice_pass_data = {
    SIMPLE_IPA_PASS, "*preplus_advice", OPTGROUP_NONE, TV_NONE, 0, 0, 0, 0, 0,
};

class AdvicePass final : public simple_ipa_opt_pass {
public:
  explicit AdvicePass(gcc::context *context)
      : simple_ipa_opt_pass(advice_pass_data, context) {}

  // One set of flags serves both halves of a build, so the first half is no mistake.
  bool gate(function *) override {
    return !settings().quiet && !inhibit_warnings && !profile_arc_flag;
  }

  unsigned execute(function *) override {
    advise();
    return 0;
  }
};

} // namespace

bool options_allow_passes(tree decl) {
  const int level = opt_for_fn(decl, optimize);
  return (level > 0 && opt_for_fn(decl, flag_gcse)) ||
         (level > 1 && settings().algorithm == Algorithm::automatic);
}

opt_pass *make_advice_pass(gcc::context *context) { return new AdvicePass(context); }

void mark_plugin_present() {
  if (asm_out_file && (in_lto_p || (flag_generate_lto && flag_fat_lto_objects)))
    fprintf(asm_out_file, "\t.set %s, 1\n", presence_mark);
}

} // namespace preplus
