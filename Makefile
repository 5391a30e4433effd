# In a VPATH build the sources are in another folder, which PGXS has not yet named at this point.
ROOT := $(patsubst %/,%,$(or $(VPATH),$(dir $(firstword $(MAKEFILE_LIST)))))
sources = $(sort $(patsubst $(ROOT)/%,%,$(wildcard $(addprefix $(ROOT)/,$(1)))))

EXTENSION = msketch
VERSION_NOW := $(shell sed -n "s/^default_version = '\(.*\)'/\1/p" $(ROOT)/msketch.control)

MODULE_big = msketch
# The tests compile the core once for all servers, and name the folder that has it in CORE_BUILD.
CORE_OBJS = $(patsubst %.cpp,%.o,$(call sources,src/core/*/*.cpp src/core/*/*/*.cpp))
BINDING_OBJS = $(patsubst %.cpp,%.o,$(call sources,src/pg/*/*.cpp src/pg/*/*/*.cpp))
OWN_OBJS = $(BINDING_OBJS) $(if $(CORE_BUILD),,$(CORE_OBJS))
OBJS = $(OWN_OBJS) $(if $(CORE_BUILD),$(addprefix $(CORE_BUILD)/,$(CORE_OBJS)))
INSTALL_SQL = msketch--$(VERSION_NOW).sql
RELEASES = $(patsubst test/releases/%/install.sql,%,$(call sources,test/releases/*/install.sql))
UPGRADE_SQL = $(patsubst %,msketch--%--$(VERSION_NOW).sql,$(filter-out $(VERSION_NOW),$(RELEASES)))
DATA_built = $(INSTALL_SQL) $(UPGRADE_SQL)
EXTRA_CLEAN = $(OWN_OBJS:.o=.d) msketch--*.tmp

REGRESS = $(basename $(notdir $(call sources,sql/*.sql)))
REGRESS_OPTS = --load-extension=msketch --encoding=UTF8 --no-locale
REGRESS_PREP = regress-includes

include $(ROOT)/src/core/core.mk
PG_CPPFLAGS = -I$(ROOT)/src -idirafter $(ROOT)/src/pg/server/shim
PG_CXXFLAGS = $(CORE_CXXFLAGS) -MMD -MP $(EXTRA_CXXFLAGS)
SHLIB_LINK = -lstdc++ -lm $(EXTRA_LDFLAGS)

# PGXS would compile bitcode with the server's own clang, and without the flags above.
override with_llvm = no

PG_CONFIG ?= pg_config
PGXS := $(shell $(PG_CONFIG) --pgxs)
include $(PGXS)
# PGXS sets this too, but conda-forge's copy has lost the line.
VPATH := $(ROOT)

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

$(OWN_OBJS): %.o: %.cpp Makefile src/core/core.mk
	@mkdir -p $(@D)
	$(CXX) $(CXXFLAGS) $(CPPFLAGS) -c -o $@ $<

# In the order of their names, which puts types/TYPE.in before types/TYPE/*.in.
DECLARATIONS = $(call sources,sql/install/types/*.in sql/install/types/*/*.in)
GENERATE = awk -f $(ROOT)/sql/install/statements.awk -f $(ROOT)/sql/install/$(1).awk

# The folders are among the prerequisites because their dates change when a file is removed.
$(INSTALL_SQL): $(DECLARATIONS) $(call sources,sql/install/* sql/install/types/*)
	(cd $(ROOT) && awk -f sql/install/expand.awk $(DECLARATIONS)) > $@.tmp
	$(call GENERATE,install) $@.tmp > $@
	@rm $@.tmp

$(UPGRADE_SQL): msketch--%--$(VERSION_NOW).sql: test/releases/%/install.sql $(INSTALL_SQL)
	$(call GENERATE,upgrade) $^ > $@

# The regression tests include files by paths that start where they run.
.PHONY: regress-includes
regress-includes:
	@test . -ef $(ROOT) || { mkdir -p sql && ln -sf $(abspath $(wildcard $(ROOT)/sql/*.psql)) sql; }

-include $(OWN_OBJS:.o=.d)
