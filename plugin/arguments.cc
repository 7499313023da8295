#include "plugin/arguments.h"

#include "core/base/built-in.h"
#include "gcc-support/base/output-files.h"
#include "plugin/pipeline.h"

namespace preplus {

namespace {

constexpr unsigned max_rounds = 1000;
constexpr unsigned max_growth = 10000;
constexpr unsigned max_number = INT_MAX;

std::string listed(const std::vector<std::string> &names) {
  std::string list;
  for (const std::string &name : names)
    list += (list.empty() ? "" : ", ") + name;
  return list;
}

// One argument as the user gave it.  Its parsers report their own errors.
class Argument {
public:
  Argument(const char *key, const char *value) : key_(key), value_(value) {}

  bool failed() const { return failed_; }

  unsigned number(unsigned least, unsigned most) {
    const std::string_view text = value_ ? value_ : "";
    std::uint64_t result = 0;
    bool valid = !text.empty();
    for (const char c : text) {
      valid = valid && ISDIGIT(c) && result <= most;
      result = result * 10 + (c - '0');
    }
    if (!valid || result < least || result > most)
      reject("a whole number from " + std::to_string(least) + " to " +
             std::to_string(most));
    return static_cast<unsigned>(result);
  }

  Algorithm algorithm() {
    for (const AlgorithmName &entry : algorithm_names)
      if (value_ && strcmp(value_, entry.name) == 0)
        return entry.algorithm;
    std::vector<std::string> names;
    for (const AlgorithmName &entry : algorithm_names)
      names.emplace_back(entry.name);
    reject("one of " + listed(names));
    return Algorithm::off;
  }

  bool is_second(const std::string &first, const std::string &second) {
    if (!value_ || (value_ != first && value_ != second))
      reject(first + " or " + second);
    return value_ && value_ == second;
  }

  std::string folder() {
    if (!value_ || !*value_) {
      reject("a folder that can be written");
      return {};
    }
    if (const int cause = prepare_folder(value_))
      reject(std::string("a folder that can be written (") + xstrerror(cause) + ")");
    return value_;
  }

  // For a program that may run in another folder.
  std::string absolute_file() {
    const std::string name = file();
    return IS_ABSOLUTE_PATH(name.c_str()) ? name : getpwd() + ("/" + name);
  }

  std::optional<UnitTable> unit_table() {
    if (!value_ || !*value_) {
      reject("a file, or one of " + built_in_names(".toml"));
      return std::nullopt;
    }
    LoadedTable loaded = load_unit_table(value_);
    if (!loaded.table) {
      error_at(UNKNOWN_LOCATION, "preplus: bad unit table %s",
               printable(loaded.failure).c_str());
      failed_ = true;
    }
    return std::move(loaded.table);
  }

  void add_specifications(std::vector<gospel::Request> &requests) {
    if (!value_ || !*value_)
      return reject("files, or some of " + built_in_names(".gospel"));
    for (const std::string &message : gospel::read_requests(value_, requests)) {
      error_at(UNKNOWN_LOCATION, "preplus: %s", printable(message).c_str());
      failed_ = true;
    }
  }

  // Specifications may come later, so their names are checked once all is read.
  void add_passes(std::set<std::string> &passes) {
    if (!value_ || !*value_)
      return reject("some of " + listed(pass_names()));
    for (std::string_view rest = value_;;) {
      const std::size_t comma = rest.find(',');
      passes.emplace(rest.substr(0, comma));
      if (comma == std::string_view::npos)
        return;
      rest.remove_prefix(comma + 1);
    }
  }

  std::string file(const char *purpose = "write") {
    if (!value_ || !*value_)
      reject(std::string("a file to ") + purpose);
    return value_ ? value_ : "";
  }

  // For an argument that takes no value.  Returns whether it has none.
  bool flag() {
    if (value_) {
      error_at(UNKNOWN_LOCATION, "preplus: argument %qs takes no value, but has %qs",
               key_, value_);
      failed_ = true;
    }
    return !value_;
  }

  // For an argument whose whole effect is to print TEXT.
  void print(const std::string &text) {
    if (!flag())
      return;
    const bool stdout_is_code = asm_file_name && strcmp(asm_file_name, "-") == 0;
    fputs(text.c_str(), stdout_is_code ? stderr : stdout);
  }

private:
  void reject(const std::string &valid) {
    failed_ = true;
    if (!value_ || !*value_)
      error_at(UNKNOWN_LOCATION, "preplus: argument %qs needs a value: %s", key_,
               valid.c_str());
    else
      error_at(UNKNOWN_LOCATION, "preplus: invalid value %qs for %qs; expected %s",
               value_, key_, valid.c_str());
  }

  const char *key_;
  const char *value_;
  bool failed_ = false;
};

struct Option {
  const char *key;
  const char *value;
  const char *help;
  void (*parse)(Argument &, Settings &);
};

const Option options[] = {
    {"algo", "=NAME",
     "auto (default), lcm, mcpre, mcpre-comp, cmp, compre, pgpre, resource, pde or off",
     [](Argument &a, Settings &s) { s.algorithm = a.algorithm(); }},
    {"rounds", "=N", "most rounds for chains of operations (default 16)",
     [](Argument &a, Settings &s) { s.rounds = a.number(1, max_rounds); }},
    {"effort", "=N", "compile time that auto may spend, from 0 to 3 (default 1)",
     [](Argument &a, Settings &s) { s.effort = a.number(0, max_effort); }},
    {"machine", "=NAME|FILE", "table of functional units (default: the target's)",
     [](Argument &a, Settings &s) { s.machine = a.unit_table(); }},
    {"paths-generate", "=FILE", "for resource: make the program count its paths",
     [](Argument &a, Settings &s) { s.paths_generate = a.absolute_file(); }},
    {"paths-use", "=FILE", "for resource: use those counts, in place of an estimate",
     [](Argument &a, Settings &s) { s.paths_use = a.file("read"); }},
    {"gimple", "=on|off", "whether auto runs its passes on GIMPLE (default on)",
     [](Argument &a, Settings &s) { s.gimple = !a.is_second("on", "off"); }},
    {"rtl", "=on|off", "the same on RTL before register allocation",
     [](Argument &a, Settings &s) { s.rtl = !a.is_second("on", "off"); }},
    {"post-ra", "=on|off", "the same after register allocation",
     [](Argument &a, Settings &s) { s.post_ra = !a.is_second("on", "off"); }},
    {"disable", "=PASS,...", "passes to leave out, by their names in the statistics",
     [](Argument &a, Settings &s) { a.add_passes(s.disabled); }},
    {"speculation", "=HOW", "for cmp: whole regions (default), or partial",
     [](Argument &a, Settings &s) {
       s.partial_speculation = a.is_second("whole", "partial");
     }},
    {"growth", "=PERCENT", "most that copied blocks may add to a function (default 50)",
     [](Argument &a, Settings &s) { s.growth = a.number(0, max_growth); }},
    {"threshold", "=N", "for pgpre: hot counts saved per insn copied (default 10)",
     [](Argument &a, Settings &s) { s.threshold = a.number(0, max_number); }},
    {"epsilon", "=PERCENT", "error allowed to frequency analysis (default 1)",
     [](Argument &a, Settings &s) { s.epsilon = a.number(0, 100); }},
    {"gospel", "=A,B,...", "Gospel transformations to run: shipped names or files",
     [](Argument &a, Settings &s) { a.add_specifications(s.gospel); }},
    {"stage", "=early|late", "where they run (default: late with a profile or -flto)",
     [](Argument &a, Settings &s) {
       s.gospel_runs_late = a.is_second("early", "late");
     }},
    {"observe", "=on|off", "add their interactions to the statistics (default off)",
     [](Argument &a, Settings &s) { s.observe = !a.is_second("on", "off"); }},
    {"derive", "=FILE", "write their possible interactions as JSON",
     [](Argument &a, Settings &s) { s.derive_file = a.file(); }},
    {"stats", "=DIR", "write a JSON file of statistics for each unit",
     [](Argument &a, Settings &s) { s.stats_dir = a.folder(); }},
    {"details", "=on|off", "whether they hold remarks and flow graphs (default on)",
     [](Argument &a, Settings &s) { s.details = !a.is_second("on", "off"); }},
    {"dot", "=DIR", "write a Graphviz file for each flow network",
     [](Argument &a, Settings &s) { s.dot_dir = a.folder(); }},
    {"limit", "=N", "apply only the first N transformations of each unit",
     [](Argument &a, Settings &s) { s.limit = a.number(0, max_number); }},
    {"validate", "=on|off",
     "whether a change that is not proved is undone (default on)",
     [](Argument &a, Settings &s) { s.validate = !a.is_second("on", "off"); }},
    {"sabotage", "=SEED", "for testing: damage the output of each pass on RTL",
     [](Argument &a, Settings &s) { s.sabotage = a.number(0, max_number); }},
    {"stress", "=SEED", "for testing: random counts, and no test of profit",
     [](Argument &a, Settings &s) { s.stress = a.number(0, max_number); }},
    {"quiet", "", "say nothing of a missing profile, or of flags that run no PRE",
     [](Argument &a, Settings &s) { s.quiet = a.flag(); }},
    {"help", "", "print this list",
     [](Argument &a, Settings &) { a.print(help_text()); }},
    {"version", "", "print the version",
     [](Argument &a, Settings &) {
       a.print(std::string("preplus ") + version + "\n");
     }},
};

void reject_unknown(const char *key) {
  std::vector<std::string> keys;
  for (const Option &option : options)
    keys.emplace_back(option.key);
  error_at(UNKNOWN_LOCATION, "preplus: unknown argument %qs; valid arguments are %s",
           key, listed(keys).c_str());
}

bool disables_known_passes(const Settings &chosen) {
  std::vector<std::string> known = pass_names();
  for (const gospel::Request &request : chosen.gospel)
    known.push_back(gospel::pass_name(request));
  if (chosen.observe)
    known.emplace_back(gospel::interaction_pass);
  bool valid = true;
  for (const std::string &name : chosen.disabled)
    if (std::find(known.begin(), known.end(), name) == known.end()) {
      error_at(UNKNOWN_LOCATION, "preplus: unknown pass %qs in %qs; the passes are %s",
               printable(name).c_str(), "disable", listed(known).c_str());
      valid = false;
    }
  return valid;
}

// Paths are those of the code that the edge profile has already shaped.
bool path_arguments_agree(const Settings &chosen) {
  if (chosen.paths_generate.empty() && chosen.paths_use.empty())
    return true;
  const char *key = chosen.paths_use.empty() ? "paths-generate" : "paths-use";
  if (!chosen.paths_generate.empty() && !chosen.paths_use.empty())
    error_at(UNKNOWN_LOCATION,
             "preplus: %<paths-generate%> and %<paths-use%> belong to "
             "different compiles");
  else if (chosen.algorithm != Algorithm::resource)
    error_at(UNKNOWN_LOCATION, "preplus: argument %qs needs %<algo=resource%>", key);
  else if (profile_arc_flag)
    error_at(
        UNKNOWN_LOCATION,
        "preplus: argument %qs does not go with %<-fprofile-generate%>; record the "
        "edge profile first, and then compile with %<-fprofile-use%>",
        key);
  else
    return true;
  return false;
}

// The value of PLUGIN's argument INDEX, from the command line.  GCC's own copy lacks
// its last character for each '=' in it.
const char *whole_value(const plugin_name_args &plugin, int index) {
  const std::string prefix = std::string(plugin.base_name) + '-';
  int seen = 0;
  for (unsigned i = 0; i < save_decoded_options_count; ++i) {
    const cl_decoded_option &option = save_decoded_options[i];
    if (option.opt_index == OPT_fplugin_arg_ &&
        startswith(option.arg, prefix.c_str()) && seen++ == index) {
      const char *equals = strchr(option.arg, '=');
      return equals ? equals + 1 : nullptr;
    }
  }
  return plugin.argv[index].value;
}

} // namespace

const std::string &help_text() {
  static const std::string text = [] {
    constexpr std::size_t column = 23;
    std::string lines =
        "preplus arguments, each as -fplugin-arg-preplus-KEY[=VALUE]:\n";
    for (const Option &option : options) {
      std::string usage = std::string("  ") + option.key + option.value;
      usage.resize(column, ' ');
      lines += usage + option.help + "\n";
    }
    return lines;
  }();
  return text;
}

std::optional<Settings> parse_arguments(const plugin_name_args &plugin) {
  Settings result;
  bool valid = true;
  for (int i = 0; i < plugin.argc; ++i) {
    const char *key = plugin.argv[i].key;
    const Option *option =
        std::find_if(std::begin(options), std::end(options),
                     [&](const Option &o) { return strcmp(o.key, key) == 0; });
    if (option == std::end(options)) {
      reject_unknown(key);
      valid = false;
      continue;
    }
    Argument argument(key, whole_value(plugin, i));
    option->parse(argument, result);
    valid &= !argument.failed();
  }
  if (!valid || !disables_known_passes(result) || !path_arguments_agree(result))
    return std::nullopt;
  return result;
}

} // namespace preplus
