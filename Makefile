# `make' builds $(BUILD)/preplus.so for the GCC that TARGET_CC names, and installs
# nothing.  The targets that test or measure install the Debian packages they lack.
#
# What depends on the compiler is built in $(BUILD)/MACHINE/VERSION, so that several
# share one $(BUILD).  The plugin at its top is that of the compiler last named.

TARGET_CC ?= gcc
BUILD ?= build
# The objects of core/ suit every compiler, so several values of BUILD may share them.
CORE_BUILD ?= $(BUILD)
CXXFLAGS ?= -O2 -g1
CFLAGS ?= -O2 -g1
NM ?= nm
OBJCOPY ?= objcopy
JOBS ?= $(shell nproc)

PLUGIN := $(BUILD)/preplus.so
RUNTIME := $(BUILD)/libpreplus-paths.a
GCC_INCLUDE := $(shell $(TARGET_CC) -print-file-name=plugin 2>/dev/null)/include
ask_target = $(or $(shell $(TARGET_CC) $1 2>/dev/null),unknown)
TARGET_BUILD := $(BUILD)/$(call ask_target,-dumpmachine)/$(call ask_target,-dumpversion)
TARGET_PLUGIN := $(TARGET_BUILD)/$(notdir $(PLUGIN))
TARGET_RUNTIME := $(TARGET_BUILD)/$(notdir $(RUNTIME))

PRECOMPILED := $(TARGET_BUILD)/precompiled.h

# A compiler with a system root of its own does not look for the system's libraries.
SYSTEM_INCLUDE := $(if $(shell $(CXX) -print-sysroot 2>/dev/null), \
  $(addprefix -idirafter ,/usr/include $(wildcard /usr/include/$(shell uname -m)-linux-gnu)))
COMMON_FLAGS := -std=c++17 -Wall -Wextra -I. -iquote $(CORE_BUILD) $(SYSTEM_INCLUDE)
# GCC is built without run-time type information or exceptions.
PLUGIN_FLAGS := $(COMMON_FLAGS) -fPIC -fvisibility=hidden -fno-rtti -fno-exceptions
GCC_FLAGS := $(PLUGIN_FLAGS) -isystem $(GCC_INCLUDE)

CORE_SOURCES := $(wildcard core/*/*.cc)
GCC_SOURCES := $(wildcard gcc-support/*/*.cc rtl-passes/*/*.cc gimple-passes/*/*.cc \
  plugin/*.cc)
BUILT_IN_FILES := $(sort $(wildcard core/machines/*.toml core/specifications/*.gospel))
CORE_OBJECTS := $(CORE_SOURCES:%.cc=$(CORE_BUILD)/%.o)
GCC_OBJECTS := $(GCC_SOURCES:%.cc=$(TARGET_BUILD)/%.o)

.PHONY: all clean FORCE
all: headers-for-plugin $(PLUGIN)

# Nothing compiles until its headers are known to be there.  The tests of core/ need
# none of GCC's.
.PHONY: headers-for-core headers-for-plugin
headers-for-core headers-for-plugin: headers-for-%:
	@CXX='$(CXX)' CXXFLAGS='$(subst ','\'',$(CXXFLAGS)) $(SYSTEM_INCLUDE)' \
	  TARGET_CC='$(TARGET_CC)' GCC_INCLUDE='$(GCC_INCLUDE)' packaging/require-headers $*

# GCC binds all of a plugin's symbols before it calls it, and another GCC lacks some.  So
# that the plugin gets as far as its check of the version, its references to GCC are made
# weak.  They are those to which a first link gives no library's version.
#
# The compiler must never load a half-written plugin.
$(TARGET_PLUGIN): $(CORE_OBJECTS) $(GCC_OBJECTS)
	$(CXX) -r -nostdlib -o $@.o $^
	$(CXX) -shared $(LDFLAGS) -o $@.new $@.o
	$(NM) --dynamic --undefined-only $@.new | awk '$$1 == "U" && !/@/ { print $$2 }' > $@.imports
	$(OBJCOPY) --weaken-symbols=$@.imports $@.o
	$(CXX) -shared $(LDFLAGS) -o $@.new $@.o
	rm $@.o
	mv $@.new $@

# Times cannot tell whether these are for the present compiler.
$(PLUGIN) $(RUNTIME): $(BUILD)/%: $(TARGET_BUILD)/% FORCE
	@cmp -s $< $@ || { cp $< $@.$$$$ && mv $@.$$$$ $@; }

$(CORE_OBJECTS): $(CORE_BUILD)/%.o: %.cc | headers-for-core
	@mkdir -p $(@D)
	$(CXX) $(PLUGIN_FLAGS) $(CXXFLAGS) -MMD -MP -c -o $@ $<

$(GCC_OBJECTS): $(TARGET_BUILD)/%.o: %.cc $(PRECOMPILED).gch
	@mkdir -p $(@D)
	$(CXX) $(GCC_FLAGS) $(CXXFLAGS) -include $(PRECOMPILED) -MMD -MP -c -o $@ $<

# For programs that count their paths.  Not in `all': it needs the target's C library.
.PHONY: runtime
runtime: $(RUNTIME)

$(TARGET_RUNTIME): gcc-support/profile/runtime/paths.c $(TARGET_BUILD)/target-compiler
	$(TARGET_CC) -Wall -Wextra -fPIC $(CFLAGS) -c -o $(@:.a=.o) $<
	$$($(TARGET_CC) -print-prog-name=ar) rcs $@ $(@:.a=.o)

# Reading GCC's headers takes as long as compiling the rest of a typical file.
$(PRECOMPILED).gch: gcc-support/base/gcc-compat.h $(TARGET_BUILD)/target-compiler
	echo '#include "$<"' > $(PRECOMPILED)
	$(CXX) $(GCC_FLAGS) $(CXXFLAGS) -x c++-header -o $@ $(PRECOMPILED)

# The rows of the table in core/base/built-in.cc.  The folders are there to notice a deletion.
$(CORE_BUILD)/built-in.inc: $(BUILT_IN_FILES) $(sort $(dir $(BUILT_IN_FILES)))
	@mkdir -p $(@D)
	for file in $(BUILT_IN_FILES); do \
	  printf '{"%s", R"built-in(' "$${file##*/}"; cat "$$file"; echo ')built-in"},'; \
	done > $@

$(CORE_BUILD)/core/base/built-in.o tidy/core/base/built-in.cc: $(CORE_BUILD)/built-in.inc

# Changes when the compiler is upgraded, or another has the same folder.
$(TARGET_BUILD)/target-compiler: FORCE | headers-for-plugin
	@mkdir -p $(@D)
	@cat $(GCC_INCLUDE)/plugin-version.h $(GCC_INCLUDE)/configargs.h > $@.$$$$; \
	  if cmp -s $@.$$$$ $@; then rm $@.$$$$; else mv $@.$$$$ $@; fi

clean:
	rm -rf $(BUILD)

-include $(CORE_OBJECTS:.o=.d) $(GCC_OBJECTS:.o=.d)

# Each suite brings its own rules.
-include testsuite/check.mk

-include packaging/rules.mk
