# The long tests of Gospel; see docs/gospel.md.

GOSPEL_TESTS := testsuite/long/gospel
GOSPEL_OUT := $(BUILD)/check-gospel
GOSPEL_NAMES := $(basename $(notdir $(wildcard core/specifications/*.gospel)))
# The rare ones come early, before the others spoil their chances.
GOSPEL_SEQUENCE := cse,ctp,cfo,cpp,dce,fus,inx,crc,icm,uns,par,smi,bmp,lur
GOSPEL_PYTHON = TARGET_CC='$(TARGET_CC)' PYTHONPATH=spec-scripts $(PYTHON) -B
GOSPEL_OPTIONS = --plugin $(PLUGIN) --jobs $(JOBS)
GOSPEL_CHECK_LONG = TARGET_CC='$(TARGET_CC)' spec-scripts/preplus check-long \
  $(GOSPEL_OPTIONS) --modes trained --out $(GOSPEL_OUT)/$1 \
  --config 'all fourteen=off gospel=$(GOSPEL_SEQUENCE)'
FUZZER_RUNS ?= 2000000
FUZZER_SOURCES := $(GOSPEL_TESTS)/parser-fuzzer.cc core/base/text.cc \
  $(filter-out %/request.cc,$(wildcard core/gospel/*.cc))

$(BUILD)/gospel-fuzzer: $(FUZZER_SOURCES) $(wildcard core/gospel/*.h)
	@mkdir -p $(@D)
	clang++ $(COMMON_FLAGS) -O1 -g1 -fsanitize=fuzzer,address,undefined \
	  -fno-sanitize-recover=all -o $@ $(FUZZER_SOURCES)

.PHONY: fuzz-gospel
fuzz-gospel:
	@$(INSTALL_PACKAGES) g++ clang libclang-rt-dev
	@$(MAKE) $(SUBMAKE_FLAGS) $(BUILD)/gospel-fuzzer
	@mkdir -p $(GOSPEL_OUT)/corpus
	$(BUILD)/gospel-fuzzer -seed=1 -runs=$(FUZZER_RUNS) -timeout=10 -verbosity=0 \
	  -print_funcs=0 -print_final_stats=1 -artifact_prefix=$(GOSPEL_OUT)/ \
	  $(GOSPEL_OUT)/corpus core/specifications testsuite/preplus.dg/gospel/own

# With a profile the transformations run late, and without one, early.
.PHONY: check-gospel
check-gospel: fuzz-gospel
	@$(INSTALL_PACKAGES) $(sort $(PLUGIN_PACKAGES) $(LONG_TEST_PACKAGES) \
	  $(WORKLOAD_PACKAGES))
	@$(MAKE) $(SUBMAKE_FLAGS) all
	$(GOSPEL_PYTHON) $(GOSPEL_TESTS)/run.py $(GOSPEL_OPTIONS) --out $(GOSPEL_OUT)/generated
	$(GOSPEL_PYTHON) $(GOSPEL_TESTS)/workloads.py $(GOSPEL_OPTIONS) \
	  $(GOSPEL_SEQUENCE) $(GOSPEL_SEQUENCE):late $(GOSPEL_NAMES)
	TARGET_CC='$(TARGET_CC)' spec-scripts/preplus gospel interactions $(GOSPEL_OPTIONS) \
	  $(GOSPEL_SEQUENCE) $(GOSPEL_TESTS)/nests.f90 --workloads all \
	  --out $(GOSPEL_OUT)/interactions.html >$(GOSPEL_OUT)/interactions.txt
	$(call GOSPEL_CHECK_LONG,late) $(LONG_OPTIONS)
	$(call GOSPEL_CHECK_LONG,early) --flags '-O2 -fno-branch-probabilities' \
	  $(GOSPEL_NAMES:%=--configs off:gospel=%) $(LONG_OPTIONS)

.PHONY: bench-gospel
bench-gospel:
	@$(INSTALL_PACKAGES) $(sort $(PLUGIN_PACKAGES) $(BENCH_PACKAGES) $(WORKLOAD_PACKAGES))
	@$(MAKE) $(SUBMAKE_FLAGS) all
	$(GOSPEL_PYTHON) $(GOSPEL_TESTS)/cost.py --plugin $(PLUGIN)
