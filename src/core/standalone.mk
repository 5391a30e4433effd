# Rules for programs that use the core without a server. Run make from the project's root.
include src/core/core.mk

BUILD ?= build
CORE_OBJECTS = $(patsubst %.cpp,$(BUILD)/%.o,$(wildcard src/core/*.cpp src/core/*/*.cpp))

$(BUILD)/%.o: %.cpp
	@mkdir -p $(@D)
	$(CXX) $(CORE_CXXFLAGS) -Isrc -I. -MMD -MP $(LOCAL_CXXFLAGS) $(EXTRA_CXXFLAGS) -c -o $@ $<

-include $(wildcard $(BUILD)/*/*.d $(BUILD)/*/*/*.d $(BUILD)/*/*/*/*.d)
