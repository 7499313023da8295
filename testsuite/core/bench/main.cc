// solver-bench [--benchmark_...] [FOLDER...]
//
// Times each solver on the networks drawn in each FOLDER, and on generated ones.
// Exits with 1 if ours misses a target, and with 2 on an error.

#include <cmath>
#include <cstdio>
#include <map>
#include <stdexcept>

#include <benchmark/benchmark.h>

#include "testsuite/core/bench/solvers.h"

namespace preplus::bench {

namespace {

// The least acceptable speed-up over the faster rival.
double target(const Family &family) { return family.real ? 2.0 : 1.0; }

// A rival can take many seconds over one generated network.
int repetitions(const Family &family) { return family.real ? 21 : 3; }

std::string benchmark_name(const Family &family, const Solver &solver) {
  return family.name + "/" + solver.name;
}

// Collects the CPU time of each repetition, and prints nothing.
class Timings : public benchmark::BenchmarkReporter {
public:
  bool ReportContext(const Context & /*context*/) override { return true; }
  void ReportRuns(const std::vector<Run> &runs) override {
    for (const Run &run : runs)
      if (run.run_type == Run::RT_Iteration)
        samples_[run.run_name.function_name].push_back(run.GetAdjustedCPUTime());
  }

  // In microseconds; not a number if the benchmark did not run.
  double median(const std::string &name) {
    std::vector<double> &samples = samples_[name];
    std::sort(samples.begin(), samples.end());
    return samples.empty() ? NAN : samples[samples.size() / 2];
  }

private:
  std::map<std::string, std::vector<double>> samples_;
};

void register_family(const Family &family) {
  const Weight expected = solvers().front().prepare(family)();
  for (const Solver &solver : solvers()) {
    if (!family.real && !solver.rival && &solver != &solvers().front())
      continue;
    const std::string name = benchmark_name(family, solver);
    const Run run = solver.prepare(family);
    benchmark::RegisterBenchmark(name.c_str(),
                                 [=](benchmark::State &state) {
                                   while (state.KeepRunning())
                                     if (run() != expected)
                                       throw std::runtime_error(
                                           name + " finds a different flow");
                                 })
        ->Unit(benchmark::kMicrosecond)
        ->MinTime(0.1)
        ->Repetitions(repetitions(family));
  }
}

void print_heading() {
  std::printf("Median CPU time to build and solve a family, in microseconds\n");
  std::printf("%-16s%9s%8s%8s", "family", "networks", "nodes", "arcs");
  for (const Solver &solver : solvers())
    std::printf("%11s", solver.name);
  std::printf("%10s%8s\n", "speed-up", "target");
}

// Returns false if the target is missed.
bool print_row(const Family &family, Timings &timings) {
  std::size_t nodes = 0;
  std::size_t arcs = 0;
  for (const Network &network : family.networks) {
    nodes += network.nodes;
    arcs += network.arcs.size();
  }
  std::printf("%-16s%9zu%8zu%8zu", family.name.c_str(), family.networks.size(), nodes,
              arcs);

  const double ours = timings.median(benchmark_name(family, solvers().front()));
  double best_other = NAN;
  for (const Solver &solver : solvers()) {
    const double time = timings.median(benchmark_name(family, solver));
    if (std::isnan(time))
      std::printf("%11s", "-");
    else
      std::printf("%11.0f", time);
    if (solver.rival)
      best_other = std::fmin(best_other, time);
  }
  const bool missed = best_other / ours < target(family);
  std::printf("%10.2f%8.2f%s\n", best_other / ours, target(family),
              missed ? "  MISSED" : "");
  return !missed;
}

bool meets_targets(const std::vector<std::string> &folders) {
  std::vector<Family> families;
  families.reserve(folders.size());
  for (const std::string &folder : folders)
    families.push_back(read_drawn_networks(folder));
  for (Family &family : generate_large_networks())
    families.push_back(std::move(family));
  for (const Family &family : families)
    register_family(family);

  Timings timings;
  benchmark::RunSpecifiedBenchmarks(&timings);
  print_heading();
  bool met = true;
  for (const Family &family : families)
    met = print_row(family, timings) && met;
  return met;
}

} // namespace

} // namespace preplus::bench

int main(int argc, char **argv) {
  benchmark::Initialize(&argc, argv);
  try {
    return preplus::bench::meets_targets({argv + 1, argv + argc}) ? 0 : 1;
  } catch (const std::exception &error) {
    std::fprintf(stderr, "solver-bench: %s\n", error.what());
    return 2;
  }
}
