#include "gcc-support/report/details.h"

#include "gcc-support/base/settings.h"
#include "gcc-support/report/statistics.h"

namespace preplus {

namespace {

constexpr std::size_t most_cuts = 3;
// A larger drawing cannot be read.
constexpr std::size_t most_blocks = 40;

// GCC's JSON values own their children, through plain pointers.
struct FunctionDetails {
  json::object *object = nullptr;
  json::array *remarks = nullptr;
  // The best first.
  std::multimap<Weight, std::unique_ptr<json::object>, std::greater<>> cuts;
};

// By the order of definition.
std::map<int, FunctionDetails> functions;

void set_place(json::object &object, location_t where) {
  const expanded_location place = expand_location(where);
  if (!place.file || place.line == 0)
    return;
  object.set("file", json_text(place.file));
  object.set("line", json_number(place.line));
}

FunctionDetails &current() {
  FunctionDetails &details = functions[cfun->funcdef_no];
  if (!details.object) {
    details.object = new json::object;
    details.remarks = new json::array;
    details.object->set("symbol", json_text(function_symbol()));
    set_place(*details.object, DECL_SOURCE_LOCATION(cfun->decl));
    details.object->set("last_line",
                        json_number(LOCATION_LINE(cfun->function_end_locus)));
    details.object->set("remarks", details.remarks);
  }
  return details;
}

// A problem of sinking has the function's edges turned round.
bool is_reversed(const FlowGraph &graph, const BlockNumbers &number) {
  const auto joined = [&](BlockId from, BlockId to) {
    basic_block source = BASIC_BLOCK_FOR_FN(cfun, number(from));
    basic_block target = BASIC_BLOCK_FOR_FN(cfun, number(to));
    return source && target && find_edge(source, target);
  };
  for (EdgeId e = 0; e < graph.num_edges(); ++e) {
    const bool backward = joined(graph.to(e), graph.from(e));
    if (backward != joined(graph.from(e), graph.to(e)))
      return backward;
  }
  return false;
}

// The blocks nearest to what MOTION changes, and the position of each among them.
struct Surroundings {
  Surroundings(const FlowGraph &graph, const Motion &motion) {
    for (const EdgeId e : motion.inserts) {
      add(graph.from(e));
      add(graph.to(e));
    }
    for (const auto *changed : {&motion.deletes, &motion.saves})
      for (const BlockId b : *changed)
        add(b);
    // Breadth first, with the list as its own queue.
    std::size_t next = 0;
    while (next < blocks.size()) {
      const BlockId b = blocks[next++];
      for (const EdgeId e : graph.preds(b))
        add(graph.from(e));
      for (const EdgeId e : graph.succs(b))
        add(graph.to(e));
    }
  }

  void add(BlockId b) {
    if (position.count(b) != 0)
      return;
    if (blocks.size() == most_blocks) {
      whole = false;
      return;
    }
    position[b] = blocks.size();
    blocks.push_back(b);
  }

  std::vector<BlockId> blocks;
  std::map<BlockId, std::size_t> position;
  bool whole = true;
};

template <typename Id> bool has(const std::vector<Id> &ids, Id id) {
  return std::find(ids.begin(), ids.end(), id) != ids.end();
}

json::array *tuple(std::initializer_list<Weight> numbers, const char *role) {
  auto *result = new json::array;
  for (const Weight number : numbers)
    result->append(json_number(number));
  result->append(json_text(role));
  return result;
}

void set_graph(json::object &cut, const Problem &problem, const BlockNumbers &number,
               const Motion &motion) {
  const Surroundings near(problem.graph, motion);
  const bool reversed = is_reversed(problem.graph, number);
  auto *blocks = new json::array;
  auto *edges = new json::array;
  for (const BlockId b : near.blocks) {
    const bool computes =
        problem.antloc.test(b, motion.expr) || problem.avloc.test(b, motion.expr);
    blocks->append(tuple({number(b), problem.block_count[b]},
                         has(motion.deletes, b)              ? "deletes"
                         : computes                          ? "computes"
                         : problem.kill.test(b, motion.expr) ? "kills"
                                                             : ""));
    for (const EdgeId e : problem.graph.succs(b)) {
      const auto other = near.position.find(problem.graph.to(e));
      if (other == near.position.end())
        continue;
      std::size_t from = near.position.at(b);
      std::size_t to = other->second;
      if (reversed)
        std::swap(from, to);
      edges->append(tuple({from, to, problem.edge_count[e]},
                          has(motion.inserts, e) ? "cut" : ""));
    }
  }
  cut.set("blocks", blocks);
  cut.set("edges", edges);
  cut.set("whole", new json::literal(near.whole));
}

} // namespace

bool details_wanted() { return settings().details && statistics_wanted(); }

void record_remark(const char *kind, location_t where, const std::string &text) {
  if (!details_wanted() || !cfun)
    return;
  auto *remark = new json::object;
  remark->set("kind", json_text(kind));
  set_place(*remark, where);
  remark->set("text", json_text(text));
  current().remarks->append(remark);
}

void record_cut(const Problem &problem, const BlockNumbers &number,
                const Motion &motion, const char *pass, const std::string &text,
                Weight gain) {
  auto &cuts = current().cuts;
  if (cuts.size() == most_cuts) {
    const auto worst = std::prev(cuts.end());
    if (gain <= worst->first)
      return;
    cuts.erase(worst);
  }
  auto cut = std::make_unique<json::object>();
  cut->set("pass", json_text(pass));
  cut->set("text", json_text(text));
  cut->set("gain", json_number(gain));
  set_graph(*cut, problem, number, motion);
  cuts.emplace(gain, std::move(cut));
}

json::array *details_as_json() {
  auto *all = new json::array;
  for (auto &[number, details] : functions) {
    auto *cuts = new json::array;
    for (auto &[gain, cut] : details.cuts)
      cuts->append(cut.release());
    details.object->set("cuts", cuts);
    all->append(details.object);
  }
  functions.clear();
  return all;
}

} // namespace preplus
