# The tests, the linters and the demo; see docs/testing.md.
#
# Each target installs its packages and only then builds, in a second make, which
# finds the headers that the first could not.

PYTHON ?= /usr/bin/python3
INSTALL_PACKAGES := testsuite/install-packages
SUBMAKE_FLAGS := --no-print-directory -j$(JOBS)

GCC_MAJOR = $(firstword $(subst ., ,$(shell $(TARGET_CC) -dumpversion 2>/dev/null)) 12)
# A compiler from elsewhere brings its own headers.
PLUGIN_PACKAGES = g++ libgmp-dev libtomlplusplus-dev \
  $(if $(wildcard $(GCC_INCLUDE)/plugin-version.h),,gcc-$(GCC_MAJOR)-plugin-dev)
DG_PACKAGES := dejagnu gdb gfortran graphviz jq valgrind
BENCH_PACKAGES := python3-rich python3-jinja2 python3-matplotlib python3-scipy \
  valgrind time binutils gcc-12-source xz-utils dpkg-dev
RIVAL_PACKAGES := clang-19 libclang-rt-19-dev llvm-19 bolt-19 libbolt-19-dev
WORKLOAD_PACKAGES := gfortran duktape-dev libstb-dev rapidjson-dev liblemon-dev \
  libeigen3-dev libtomlplusplus-dev iso-codes fonts-dejavu-core
USE_PACKAGES := cmake ninja-build meson autoconf automake ccache graphviz man-db
LINT_PACKAGES := clang-format clang-tidy flake8 mypy

-include testsuite/core/rules.mk
-include testsuite/long/rules.mk
-include testsuite/long/delivery.mk
-include testsuite/versions.mk

# Tests

SUITES := core dg python
core_PACKAGES = g++ $(CORE_TEST_PACKAGES)
dg_PACKAGES = $(PLUGIN_PACKAGES) $(DG_PACKAGES)
python_PACKAGES = $(PLUGIN_PACKAGES) python3-pytest $(BENCH_PACKAGES) $(USE_PACKAGES) \
  $(WORKLOAD_PACKAGES) $(RIVAL_PACKAGES) $(LONG_TEST_PACKAGES)

# Not $(MAKE) in the recipe itself, which would make `make -n' run the tests.
define run_suites
@$(INSTALL_PACKAGES) $(sort $(foreach suite,$1,$($(suite)_PACKAGES)))
@MAKE='$(MAKE)' JOBS='$(JOBS)' BUILD='$(BUILD)' PYTHON='$(PYTHON)' \
  TARGET_CC='$(TARGET_CC)' PREPLUS_PLUGIN='$(abspath $(PLUGIN))' \
  testsuite/run-suites $1
endef

.PHONY: check $(SUITES:%=check-%)
check:
	$(call run_suites,$(SUITES))

$(SUITES:%=check-%): check-%:
	$(call run_suites,$*)

# The demo

.PHONY: demo
demo:
	@$(INSTALL_PACKAGES) $(PLUGIN_PACKAGES) $(BENCH_PACKAGES)
	@$(MAKE) $(SUBMAKE_FLAGS) all
	TARGET_CC='$(TARGET_CC)' spec-scripts/preplus bench --only zlib \
	  --configs stock,lcm,mcpre,mcpre-comp,auto --runs 0 \
	  --plugin $(PLUGIN) --jobs $(JOBS) --out $(BUILD)/demo

# Linters

SOURCE_FOLDERS := $(wildcard core gcc-support rtl-passes gimple-passes plugin \
  spec-scripts testsuite)
CXX_FILES = $(sort $(shell find $(SOURCE_FOLDERS) -name '*.cc' -o -name '*.h'))
# Programs that are only input to the compiler under test are not tidied.
TIDY_FILES = $(filter-out testsuite/preplus.dg/% spec-scripts/workloads/%, \
  $(filter %.cc,$(CXX_FILES)))

.PHONY: lint lint-format lint-python lint-links
lint:
	@$(INSTALL_PACKAGES) $(sort $(LINT_PACKAGES) $(PLUGIN_PACKAGES) $(BENCH_PACKAGES) \
	  $(CORE_TEST_PACKAGES) $(SOLVER_BENCH_PACKAGES))
	@$(MAKE) $(SUBMAKE_FLAGS) --keep-going --output-sync lint-format lint-python \
	  lint-links $(TIDY_FILES:%=tidy/%)

lint-format:
	@echo clang-format
	@clang-format --dry-run --Werror $(CXX_FILES)

lint-python:
	$(PYTHON) -m flake8 . testsuite/check-links
	$(PYTHON) -m mypy --cache-dir $(BUILD)/mypy-cache

lint-links:
	$(PYTHON) testsuite/check-links

# Without carets, clang does not count the warnings that it hid in system headers.
tidy/%: FORCE
	@echo clang-tidy $*
	@clang-tidy --quiet $* -- -fno-caret-diagnostics \
	  $(if $(filter $*,$(GCC_SOURCES)),$(GCC_FLAGS),$(COMMON_FLAGS))
