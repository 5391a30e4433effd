# Rules for programs that use the core without a server. Run make from the project's root.
ROOT = .
include src/core/core.mk
include src/core/units.mk

# Each program has its own flags, and so its own folder.
BUILD ?= build/$(patsubst %/Makefile,%,$(firstword $(MAKEFILE_LIST)))
CORE_OBJECTS = $(CORE_UNITS:%=$(BUILD)/%.o)

COMPILE = $(CXX) $(CORE_CXXFLAGS) -Isrc -I. -MMD -MP $(LOCAL_CXXFLAGS) $(EXTRA_CXXFLAGS)
UNIT_FILES = $(call files_under,$*)

$(BUILD)/%.unit: always
	$(call write_unit,$(COMPILE),$(UNIT_FILES))

$(BUILD)/%.o: $(BUILD)/%.unit
	$(COMPILE) -c -o $@ -x c++ $<

# The built-in rules would try to link each .d file from a unit of that name.
MAKEFLAGS += --no-builtin-rules
.SUFFIXES:
.PRECIOUS: $(BUILD)/%.unit
.DELETE_ON_ERROR:
-include $(shell find $(BUILD) -name '*.d' 2>/dev/null)
