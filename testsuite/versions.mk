# The tests with other versions of GCC than Debian's default; see docs/testing.md.

DEBIAN_VERSIONS := gcc-11
CONDA_VERSIONS := gcc-13 gcc-14 gcc-15 gcc-16
VERSIONS := $(DEBIAN_VERSIONS) $(CONDA_VERSIONS)
NEWEST_VERSION := $(lastword $(VERSIONS))

COMPILER_FOLDER ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/preplus/compilers
driver_of = $(if $(filter $1,$(DEBIAN_VERSIONS)),$1,$(COMPILER_FOLDER)/$1/bin/gcc)
# A folder for each, so that $(PLUGIN) stays that of TARGET_CC.
with_version = --no-print-directory TARGET_CC='$(call driver_of,$1)' BUILD=$(BUILD)/$1 \
  CORE_BUILD=$(CORE_BUILD)
# The plugin under test must refuse those of these that are installed.
export KNOWN_CCS := gcc $(foreach version,$(VERSIONS),$(call driver_of,$(version)))

.PHONY: get-versions check-versions $(foreach verb,get check smoke,$(VERSIONS:%=$(verb)-%))
get-versions: $(VERSIONS:%=get-%)

$(DEBIAN_VERSIONS:%=get-%): get-gcc-%:
	@$(INSTALL_PACKAGES) g++-$* gfortran-$* gcc-$*-plugin-dev

$(CONDA_VERSIONS:%=get-%): get-gcc-%:
	@testsuite/install-gcc $* '$(COMPILER_FOLDER)/gcc-$*'

# The suite of core/ uses no compiler under test.
$(VERSIONS:%=check-%): check-%: get-%
	@$(MAKE) $(call with_version,$*) check SUITES='dg python'

# Every program under `auto', with and without stress; and what is printed or written.
$(VERSIONS:%=smoke-%): smoke-%: get-%
	@PREPLUS_CONFIGS='auto*' $(MAKE) $(call with_version,$*) check-dg \
	  RUNTESTFLAGS='dg.exp arguments.exp outputs.exp passes.exp'

# A suite uses one core, so JOBS versions run at a time, once what they share is there.
VERSION_TESTS := check-$(NEWEST_VERSION) \
  $(addprefix smoke-,$(filter-out $(NEWEST_VERSION),$(VERSIONS)))
check-versions: get-versions
	@$(INSTALL_PACKAGES) $(sort $(dg_PACKAGES) $(python_PACKAGES))
	@$(MAKE) $(SUBMAKE_FLAGS) --silent $(CORE_OBJECTS)
	@MAKE='$(MAKE)' JOBS='$(JOBS)' LOGS='$(BUILD)/check-versions' \
	  testsuite/run-versions $(VERSION_TESTS)
