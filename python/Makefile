# Builds the package's compiled module for the tests and the benchmark. Users build with pip.
# make -f python/Makefile [BUILD=folder] [CORE_BUILD=folder of a compiled core], from the root.
include src/core/standalone.mk
.DEFAULT_GOAL = $(BUILD)/_core.so

PYTHON = /usr/bin/python3
MODULE = $(BUILD)/python/binding.o
$(MODULE): LOCAL_CXXFLAGS = \
  -isystem $(shell $(PYTHON) -c 'import sysconfig; print(sysconfig.get_path("include"))')

# Another folder's objects are no prerequisites, or make would compile them again with our flags.
SHARED_OBJECTS = $(if $(CORE_BUILD),$(patsubst $(BUILD)/%,$(CORE_BUILD)/%,$(CORE_OBJECTS)))

$(BUILD)/_core.so: $(MODULE) $(if $(CORE_BUILD),,$(CORE_OBJECTS))
	$(CXX) -shared -o $@ $^ $(SHARED_OBJECTS) $(EXTRA_LDFLAGS)
