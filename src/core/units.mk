# A unit is the source files of one folder, compiled together. Compiled one by one, small files spend
# half of the time on parsing the same headers. So a file's private names must be unique in its unit.

# $(call files_under,FOLDER) lists its sources, and those of its own folders, from the project's root.
files_under = $(sort $(patsubst $(ROOT)/%,%,$(wildcard $(ROOT)/$(1)/*.cpp $(ROOT)/$(1)/*/*.cpp)))
folders_in = $(sort $(patsubst $(ROOT)/%/,%,$(dir $(wildcard $(ROOT)/$(1)/*/*.cpp))))
quoted = '$(subst ','\'',$(1))'

CORE_UNITS = $(call folders_in,src/core)

# $(call write_unit,COMMAND,FILES) is the recipe of a FOLDER.unit, which includes the files. It also
# records the command and is only written when it changes, so other flags compile the unit again.
define write_unit
@mkdir -p $(@D)
@text=$$(printf '// %s\n' $(call quoted,$(strip $(1))); printf '#include "%s"\n' $(2)); \
  [ "$$text" = "$$(cat $@ 2>/dev/null)" ] || printf '%s\n' "$$text" >$@
endef

.PHONY: always
