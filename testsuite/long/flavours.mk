# Samples of `preplus check-long' with other flags and targets; see docs/correctness.md.

FLAVOURS := m32 x32 pic lto x86-64-v3 non-call-exceptions aarch64
FLAVOUR_SIZE ?= --sample 91 --csmith 14 --scenarios 7
FLAVOUR_SUITES := c-torture,gcc.dg,g++.dg,csmith,scenarios

m32_FLAVOUR = --flags '-O2 -m32 $(KERNEL_HEADERS)'
# Few kernels run x32 programs.
x32_FLAVOUR = --compile-only='-mx32 $(KERNEL_HEADERS)'
x32_PACKAGES = $(m32_PACKAGES)
pic_FLAVOUR := --flags '-O2 -fPIC'
lto_FLAVOUR := --flags '-O2 -flto'
x86-64-v3_FLAVOUR := --flags '-O3 -march=x86-64-v3'
non-call-exceptions_FLAVOUR := --flags '-O2 -fnon-call-exceptions'
aarch64_FLAVOUR = --emulator '$(AARCH64_QEMU)'

# Each has a seed of its own, so that together they see more programs.
m32_SEED := 2
x32_SEED := 3
pic_SEED := 4
lto_SEED := 5
x86-64-v3_SEED := 6
non-call-exceptions_SEED := 7
aarch64_SEED := 8

.PHONY: $(FLAVOURS:%=long-%) flavour
$(FLAVOURS:%=long-%): long-%:
	@$(INSTALL_PACKAGES) $(sort $(PLUGIN_PACKAGES) $(LONG_TEST_PACKAGES) $($*_PACKAGES))
	@$(MAKE) $(SUBMAKE_FLAGS) flavour FLAVOUR=$* $(if $(filter aarch64,$*),$(aarch64_VARIABLES))

flavour: all
	$(CHECK_LONG) --out $(BUILD)/check-long/$(FLAVOUR) --suites $(FLAVOUR_SUITES) \
	  --seed $($(FLAVOUR)_SEED) $(FLAVOUR_SIZE) $(LONG_OPTIONS) $($(FLAVOUR)_FLAVOUR)
