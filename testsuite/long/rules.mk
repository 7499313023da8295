# Differential testing against stock GCC; see docs/correctness.md.

LONG_TEST_PACKAGES := csmith libcsmith-dev gcc-12-source xz-utils g++ gfortran time \
  python3-rich python3-jinja2 python3-matplotlib python3-scipy

# LONG_OPTIONS holds more options of `preplus check-long', such as --sample 50.
.PHONY: check-long
check-long:
	@$(INSTALL_PACKAGES) $(sort $(PLUGIN_PACKAGES) $(LONG_TEST_PACKAGES))
	@$(MAKE) $(SUBMAKE_FLAGS) all
	TARGET_CC='$(TARGET_CC)' spec-scripts/preplus check-long --plugin $(PLUGIN) \
	  --jobs $(JOBS) --out $(BUILD)/check-long $(LONG_OPTIONS)
