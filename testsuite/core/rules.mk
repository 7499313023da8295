# The tests of core/, and the benchmarks of its solvers.

CORE_TEST_PACKAGES := libgtest-dev libgmock-dev librapidcheck-dev liblemon-dev \
  libgmp-dev libtomlplusplus-dev libz3-dev graphviz
SOLVER_BENCH_PACKAGES := libbenchmark-dev liblemon-dev libboost-graph-dev

CORE_TEST_OBJECTS := $(patsubst %.cc,$(BUILD)/%.o, \
  $(wildcard testsuite/core/*/*-test.cc testsuite/core/support/*.cc))
SOLVER_BENCH_OBJECTS := \
  $(patsubst %.cc,$(BUILD)/%.o,$(wildcard testsuite/core/bench/*.cc))
FREQUENCY_BENCH_OBJECT := $(BUILD)/testsuite/core/frequency-bench/main.o
TEST_OBJECTS := $(CORE_TEST_OBJECTS) $(SOLVER_BENCH_OBJECTS) $(FREQUENCY_BENCH_OBJECT)

# The time of a run goes into the helpers, and that of a build into the tests.
$(CORE_TEST_OBJECTS): CORE_TEST_FLAGS := -O1
$(filter %-test.o,$(CORE_TEST_OBJECTS)): CORE_TEST_FLAGS := -O0
# The other solvers are templates, so this optimises them as much as ours.
$(SOLVER_BENCH_OBJECTS): CORE_TEST_FLAGS := -DNDEBUG

$(TEST_OBJECTS): $(BUILD)/%.o: %.cc
	@mkdir -p $(@D)
	$(CXX) $(COMMON_FLAGS) $(CXXFLAGS) $(CORE_TEST_FLAGS) -MMD -MP -c -o $@ $<

# The linker keeps the first copy of an inline function: let it be an optimised one.
$(BUILD)/core-tests: $(CORE_OBJECTS) $(filter-out %-test.o,$(CORE_TEST_OBJECTS)) \
    $(filter %-test.o,$(CORE_TEST_OBJECTS))
	$(CXX) $(LDFLAGS) -o $@ $^ -lgtest_main -lgmock -lgtest -lrapidcheck -llemon \
	  -lz3 -lgmpxx -lgmp -pthread

$(BUILD)/solver-bench: $(CORE_OBJECTS) $(SOLVER_BENCH_OBJECTS)
	$(CXX) $(LDFLAGS) -o $@ $^ -lbenchmark -llemon -pthread

SOLVER_BENCH_DIR := $(abspath $(BUILD))/bench-solver

# A cached build would draw no networks, so `preplus bench' gets an empty cache.
$(SOLVER_BENCH_DIR)/zlib: $(PLUGIN)
	rm -rf $(@D)
	XDG_CACHE_HOME=$(@D)/cache TARGET_CC=$(TARGET_CC) spec-scripts/preplus bench \
	  --only zlib --runs 0 --no-report --plugin $(PLUGIN) --out $(@D)/results \
	  --config 'drawn=mcpre dot=$@.new'
	rm -rf $(@D)/cache
	mv $@.new $@

.PHONY: bench-solver
bench-solver:
	@$(INSTALL_PACKAGES) $(PLUGIN_PACKAGES) $(BENCH_PACKAGES) $(SOLVER_BENCH_PACKAGES)
	@$(MAKE) $(SUBMAKE_FLAGS) $(BUILD)/solver-bench $(SOLVER_BENCH_DIR)/zlib
	$(BUILD)/solver-bench --benchmark_enable_random_interleaving=true \
	  $(SOLVER_BENCH_DIR)/zlib

$(BUILD)/frequency-bench: $(CORE_OBJECTS) $(FREQUENCY_BENCH_OBJECT)
	$(CXX) $(LDFLAGS) -o $@ $^

.PHONY: bench-frequency
bench-frequency: $(BUILD)/frequency-bench
	$<

-include $(TEST_OBJECTS:.o=.d)
