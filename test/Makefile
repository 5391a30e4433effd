# make -f test/Makefile [BUILD=folder] [TEST_SOURCES=files], from the project's root.
include src/core/standalone.mk
.DEFAULT_GOAL = $(BUILD)/core_tests

CORE_CXXFLAGS += -DMSKETCH_ASSERTIONS
GTEST = -lgtest_main -lgtest
TEST_SOURCES = $(call files_under,test/core)
TEST_OBJECTS = $(patsubst %/,$(BUILD)/%.o,$(sort $(dir $(TEST_SOURCES))))
$(TEST_OBJECTS): UNIT_FILES = $(filter $(wildcard $*/*.cpp),$(TEST_SOURCES))
# The time goes into the core, so the tests themselves are compiled for a quick build.
$(TEST_OBJECTS): LOCAL_CXXFLAGS = -O1

$(BUILD)/core_tests: $(TEST_OBJECTS) $(CORE_OBJECTS)
	$(CXX) -o $@ $^ $(GTEST) -pthread $(EXTRA_LDFLAGS)

# What the Python package's test build links.
.PHONY: core
core: $(CORE_OBJECTS)
