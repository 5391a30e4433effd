# make -f bench/evaluation/Makefile [BUILD=folder], from the project's root.
include src/core/standalone.mk
.DEFAULT_GOAL = $(BUILD)/evaluation

OBJECTS = $(patsubst %.cpp,$(BUILD)/%.o,$(wildcard bench/evaluation/*.cpp))

$(BUILD)/evaluation: $(OBJECTS) $(CORE_OBJECTS)
	$(CXX) -o $@ $^ $(EXTRA_LDFLAGS)
