# Other targets, and the slow tests of installing and using preplus; see
# docs/testing.md.

DELIVERY_PACKAGES = $(DEB_PACKAGES) lintian git distcc chromium chromium-driver \
  python3-selenium python3-distributed

.PHONY: check-delivery
check-delivery:
	@$(INSTALL_PACKAGES) $(DELIVERY_PACKAGES)
	@$(MAKE) --no-print-directory check-python PYTESTFLAGS='-m long $(PYTESTFLAGS)'

COMPILERS := aarch64 m32
aarch64_PACKAGES := g++-aarch64-linux-gnu gfortran-aarch64-linux-gnu qemu-user \
  gcc-12-plugin-dev-aarch64-linux-gnu
AARCH64_QEMU := qemu-aarch64 -L /usr/aarch64-linux-gnu
aarch64_VARIABLES = TARGET_CC=aarch64-linux-gnu-gcc BUILD=$(BUILD)/aarch64 \
  TARGET_QEMU='$(AARCH64_QEMU)'
# Not g++-multilib, which conflicts with the cross compilers.
m32_PACKAGES = g++-$(GCC_MAJOR)-multilib gfortran-$(GCC_MAJOR)-multilib
# Without that package, -m32 lacks the kernel's headers, which suit both sizes.
KERNEL_HEADERS = -idirafter /usr/include/$(shell $(TARGET_CC) -print-multiarch)
m32_VARIABLES = TARGET_FLAGS='-m32 $(KERNEL_HEADERS)'

.PHONY: check-compilers $(COMPILERS:%=check-%)
check-compilers:
	@$(MAKE) --no-print-directory --keep-going -j1 $(VERSIONS:%=check-%) \
	  $(COMPILERS:%=check-%)

$(COMPILERS:%=check-%): check-%:
	@$(INSTALL_PACKAGES) $($*_PACKAGES)
	@$(MAKE) --no-print-directory check-dg $($*_VARIABLES)
