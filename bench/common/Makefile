# make -f bench/common/Makefile [BUILD=folder], from the project's root.
include src/core/standalone.mk
.DEFAULT_GOAL = $(BUILD)/common

$(BUILD)/common: $(BUILD)/bench/common.o $(CORE_OBJECTS)
	$(CXX) -o $@ $^ $(EXTRA_LDFLAGS)
