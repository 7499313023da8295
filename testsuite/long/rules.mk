# Differential testing against stock GCC, and the compiler for Itanium; see
# docs/correctness.md and docs/itanium.md.

LONG_TEST_PACKAGES := csmith libcsmith-dev gcc-12-source xz-utils g++ gfortran time \
  python3-rich python3-jinja2 python3-matplotlib python3-scipy binutils-ia64-linux-gnu
IA64_PACKAGES := g++ make gcc-12-source xz-utils binutils-ia64-linux-gnu libgmp-dev \
  libmpfr-dev libmpc-dev zlib1g-dev flex bison m4

comma := ,
space := $() $()

# LONG_CONFIGS has commas between configurations, and is empty for all of them.
# LONG_OPTIONS holds more options of `preplus check-long', such as --sample 50.
CHECK_LONG = TARGET_CC='$(TARGET_CC)' spec-scripts/preplus check-long --plugin $(PLUGIN) \
  --jobs $(JOBS) $(if $(LONG_CONFIGS),--configs '$(LONG_CONFIGS)')
CHOSEN_CONFIGS = $(subst $(comma), ,$(LONG_CONFIGS))

include testsuite/long/flavours.mk

# The stage NAME is the target long-NAME.  LONG_STAGES chooses some.
STAGES := native $(FLAVOURS) gospel ia64 predicates mutants sabotage delivery \
  dg-gcc-11 dg-aarch64 dg-m32
UNCONCERNED_STAGES = $(if $(LONG_CONFIGS), \
  $(if $(findstring gospel=,$(LONG_CONFIGS)),,gospel) \
  $(if $(filter resource%,$(CHOSEN_CONFIGS)),,predicates))
LONG_STAGES ?= $(filter-out $(UNCONCERNED_STAGES),$(STAGES))
CHOSEN_STAGES = $(subst $(comma), ,$(LONG_STAGES))
UNKNOWN_STAGES = $(filter-out $(STAGES),$(CHOSEN_STAGES))

# A stage that has passed is run again only when one of these has changed.
STAGE_INPUTS = $(PLUGIN) Makefile $(SOURCE_FOLDERS) packaging
STAGE_OPTIONS = $(TARGET_CC) $(CXXFLAGS) | $(LONG_CONFIGS) | $(LONG_OPTIONS) | \
  $(FLAVOUR_SIZE) | $(IA64_CONFIGS) | $(FUZZER_RUNS) | $(PYTESTFLAGS) | $(RUNTESTFLAGS) | \
  $(MUTANTS) | $(MUTANT_ARGUMENTS) | $(SABOTAGE_TRIES)

# Not $(MAKE) in the recipe itself, which would make `make -n' run the stages.
define run_stages
@MAKE='$(MAKE)' RESULTS='$(BUILD)/check-long/stages' INPUTS='$(STAGE_INPUTS)' \
  OPTIONS='$(subst ','\'',$(STAGE_OPTIONS))' testsuite/long/run-stages $(CHOSEN_STAGES)
endef

.PHONY: check-long $(STAGES:%=long-%)
check-long:
	$(if $(UNKNOWN_STAGES),$(error LONG_STAGES: $(UNKNOWN_STAGES) is not among $(STAGES)))
	@$(INSTALL_PACKAGES) $(PLUGIN_PACKAGES)
	@$(MAKE) $(SUBMAKE_FLAGS) all
	$(run_stages)

long-native:
	@$(INSTALL_PACKAGES) $(sort $(PLUGIN_PACKAGES) $(LONG_TEST_PACKAGES))
	@$(MAKE) $(SUBMAKE_FLAGS) all
	$(CHECK_LONG) --out $(BUILD)/check-long $(LONG_OPTIONS)

long-gospel long-ia64 long-predicates long-mutants long-sabotage long-delivery: \
  long-%: check-%
long-dg-gcc-11 long-dg-aarch64 long-dg-m32: long-dg-%: check-%

.PHONY: ia64
ia64:
	@$(INSTALL_PACKAGES) $(sort $(IA64_PACKAGES) $(PLUGIN_PACKAGES) $(BENCH_PACKAGES))
	@compiler=$$(spec-scripts/preplus ia64-gcc --jobs $(JOBS)) && \
	  $(MAKE) $(SUBMAKE_FLAGS) TARGET_CC="$$compiler" BUILD=$(BUILD)/ia64 all && \
	  echo "$$compiler -fplugin=$(abspath $(BUILD))/ia64/preplus.so"

# Each workload must print in the simulator what it prints on the host.
ifdef LONG_CONFIGS
IA64_CONFIGS ?= $(LONG_CONFIGS),$(subst $(space),$(comma),$(CHOSEN_CONFIGS:%=%:stress=1))
endif
IA64_CONFIGS ?= auto,auto:stress=1,resource,resource:stress=1,pde:stress=1,pgpre:stress=1
.PHONY: check-ia64
check-ia64: ia64
	@$(INSTALL_PACKAGES) $(WORKLOAD_PACKAGES)
	TARGET_CC='$(TARGET_CC)' spec-scripts/preplus bench --target ia64 \
	  --configs $(IA64_CONFIGS) --flags '-O2 -fchecking=2' \
	  --plugin $(BUILD)/ia64/preplus.so --jobs $(JOBS) --out $(BUILD)/check-ia64

# MUTANTS has patterns for the names of some.  MUTANT_ARGUMENTS go to the plugin, whose
# validator would undo a mutant's damage before a test could see it.
MUTANT_ARGUMENTS ?= validate=off
.PHONY: check-mutants
check-mutants:
	@$(INSTALL_PACKAGES) $(sort $(PLUGIN_PACKAGES) $(DG_PACKAGES) $(LONG_TEST_PACKAGES))
	TARGET_CC='$(TARGET_CC)' $(PYTHON) -B testsuite/long/mutants/run_mutants.py \
	  --out $(BUILD)/check-mutants --jobs $(JOBS) $(MUTANT_ARGUMENTS:%=--argument %) \
	  $(MUTANTS:%='%')

# The number of tries for each pass.
SABOTAGE_TRIES ?= 200
.PHONY: check-sabotage
check-sabotage:
	@$(INSTALL_PACKAGES) $(sort $(PLUGIN_PACKAGES) $(LONG_TEST_PACKAGES))
	@$(MAKE) $(SUBMAKE_FLAGS) all
	TARGET_CC='$(TARGET_CC)' PYTHONPATH=spec-scripts $(PYTHON) -B \
	  testsuite/long/sabotage/run.py --plugin $(PLUGIN) --tries $(SABOTAGE_TRIES) --jobs $(JOBS)

include testsuite/long/gospel/rules.mk
include testsuite/long/predicates/rules.mk
