# make -f test/Makefile [BUILD=folder], from the project's root.
include src/core/standalone.mk
.DEFAULT_GOAL = $(BUILD)/core_tests

TEST_OBJECTS = $(patsubst %.cpp,$(BUILD)/%.o,$(wildcard test/core/*.cpp test/core/*/*.cpp))
# The time goes into the core, so the tests themselves are compiled for a quick build.
$(TEST_OBJECTS): LOCAL_CXXFLAGS = -O1

$(BUILD)/core_tests: $(TEST_OBJECTS) $(CORE_OBJECTS)
	$(CXX) -o $@ $^ -lgtest_main -lgtest -pthread $(EXTRA_LDFLAGS)
