# `make install', `make uninstall' and `make deb'; see docs/install.md.

PREFIX ?= /usr/local
# The folders that get a link to the plugin.  An empty one gets none.
# -fplugin=preplus looks in the first.
PLUGINDIR ?= $(shell $(TARGET_CC) -print-file-name=plugin)
# -fplugin=preplus.so looks on the dynamic loader's built-in path, which all compilers
# share; so only the plugin for the default one goes there.
IS_DEFAULT_CC = $(filter $(realpath $(GCC_INCLUDE)), \
  $(realpath $(shell gcc -print-file-name=plugin)/include))
SYSTEM_LIB = $(or $(shell gcc -print-multiarch),$(shell gcc -print-multi-os-directory))
LOADERDIR ?= $(if $(IS_DEFAULT_CC),$(abspath /usr/lib/$(SYSTEM_LIB)))

VERSION = $(shell sed -n 's/.* version\[\] = "\(.*\)";/\1/p' plugin/arguments.h)
DEB_PACKAGES := dpkg-dev debhelper dh-python python3

.PHONY: install uninstall deb
install: all runtime-if-possible
install uninstall:
	@DESTDIR="$(DESTDIR)" PREFIX="$(patsubst ~/%,$(HOME)/%,$(PREFIX))" \
	  PLUGINDIR="$(PLUGINDIR)" LOADERDIR="$(LOADERDIR)" TARGET_CC="$(TARGET_CC)" \
	  PLUGIN="$(PLUGIN)" RUNTIME="$(RUNTIME)" packaging/install $@

# A compiler with no C library can still load the plugin.
.PHONY: runtime-if-possible
runtime-if-possible: all
	@$(MAKE) --silent runtime || { rm -f $(RUNTIME); \
	  echo "Going on without $(notdir $(RUNTIME)), which only paths-generate needs" >&2; }

deb:
	@$(INSTALL_PACKAGES) $(PLUGIN_PACKAGES) $(DEB_PACKAGES)
	@$(MAKE) $(SUBMAKE_FLAGS) all
	@BUILD="$(BUILD)" TARGET_CC="$(TARGET_CC)" VERSION="$(VERSION)" packaging/make-deb
