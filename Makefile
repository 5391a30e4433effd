EXTENSION = msketch
VERSION_NOW := $(shell sed -n "s/^default_version = '\(.*\)'/\1/p" msketch.control)

MODULE_big = msketch
OBJS = $(patsubst %.cpp,%.o,$(sort $(wildcard src/*/*.cpp src/*/*/*.cpp)))
DATA_built = msketch--$(VERSION_NOW).sql
DATA = $(wildcard sql/upgrade/msketch--*.sql)
EXTRA_CLEAN = $(OBJS:.o=.d)

REGRESS = $(sort $(basename $(notdir $(wildcard sql/*.sql))))
REGRESS_OPTS = --load-extension=msketch --encoding=UTF8 --no-locale

include src/core/core.mk
PG_CPPFLAGS = -Isrc -idirafter src/pg/shim
PG_CXXFLAGS = $(CORE_CXXFLAGS) -MMD -MP -fvisibility=hidden -fvisibility-inlines-hidden \
	$(EXTRA_CXXFLAGS)
SHLIB_LINK = -lstdc++ -lm $(EXTRA_LDFLAGS)

# PGXS would compile bitcode with the server's own clang, and without the flags above.
override with_llvm = no

PG_CONFIG ?= pg_config
PGXS := $(shell $(PG_CONFIG) --pgxs)
include $(PGXS)

# A server built elsewhere, as conda-forge's is, records compilers and C flags that are not here.
ifeq ($(shell command -v $(firstword $(CC))),)
CC = cc
override CFLAGS = -O2 -fPIC
endif
ifeq ($(shell command -v $(firstword $(CXX))),)
CXX = c++
endif
override CXXFLAGS := $(filter-out -fexcess-precision=standard,$(CXXFLAGS))
# The C++ flags come after these, so that their optimisation level is the one that counts.
override CPPFLAGS := $(filter-out -O%,$(CPPFLAGS))
# Warnings in the server's own headers are not ours to mend.
override CPPFLAGS += -isystem $(includedir_server)

TYPE_SOURCES = $(sort $(wildcard sql/install/types/*.in))
$(DATA_built): sql/install/expand.awk $(TYPE_SOURCES) $(wildcard sql/install/*.in)
	awk -f $< $(TYPE_SOURCES) > $@.tmp && mv $@.tmp $@

-include $(OBJS:.o=.d)
