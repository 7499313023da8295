# Differential testing against stock GCC, and the compiler for Itanium; see
# docs/correctness.md and docs/itanium.md.

LONG_TEST_PACKAGES := csmith libcsmith-dev gcc-12-source xz-utils g++ gfortran time \
  python3-rich python3-jinja2 python3-matplotlib python3-scipy binutils-ia64-linux-gnu
IA64_PACKAGES := g++ make gcc-12-source xz-utils binutils-ia64-linux-gnu libgmp-dev \
  libmpfr-dev libmpc-dev zlib1g-dev flex bison m4

# LONG_OPTIONS holds more options of `preplus check-long', such as --sample 50.
.PHONY: check-long
check-long:
	@$(INSTALL_PACKAGES) $(sort $(PLUGIN_PACKAGES) $(LONG_TEST_PACKAGES))
	@$(MAKE) $(SUBMAKE_FLAGS) all
	TARGET_CC='$(TARGET_CC)' spec-scripts/preplus check-long --plugin $(PLUGIN) \
	  --jobs $(JOBS) --out $(BUILD)/check-long $(LONG_OPTIONS)
	@$(MAKE) --no-print-directory --keep-going -j1 check-gospel check-ia64 \
	  check-predicates check-delivery check-compilers

.PHONY: ia64
ia64:
	@$(INSTALL_PACKAGES) $(sort $(IA64_PACKAGES) $(PLUGIN_PACKAGES) $(BENCH_PACKAGES))
	@compiler=$$(spec-scripts/preplus ia64-gcc --jobs $(JOBS)) && \
	  $(MAKE) $(SUBMAKE_FLAGS) TARGET_CC="$$compiler" BUILD=$(BUILD)/ia64 all && \
	  echo "$$compiler -fplugin=$(abspath $(BUILD))/ia64/preplus.so"

# Each workload must print in the simulator what it prints on the host.
IA64_CONFIGS ?= auto,auto:stress=1,resource,resource:stress=1,pde:stress=1,pgpre:stress=1
.PHONY: check-ia64
check-ia64: ia64
	@$(INSTALL_PACKAGES) $(WORKLOAD_PACKAGES)
	TARGET_CC='$(TARGET_CC)' spec-scripts/preplus bench --target ia64 \
	  --configs $(IA64_CONFIGS) --flags '-O2 -fchecking=2' \
	  --plugin $(BUILD)/ia64/preplus.so --jobs $(JOBS) --out $(BUILD)/check-ia64

include testsuite/long/gospel/rules.mk
include testsuite/long/predicates/rules.mk
