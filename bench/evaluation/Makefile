# make -f bench/evaluation/Makefile [BUILD=folder], from the project's root.
include src/core/standalone.mk
.DEFAULT_GOAL = $(BUILD)/evaluation

$(BUILD)/evaluation: $(BUILD)/bench/evaluation.o $(CORE_OBJECTS)
	$(CXX) -o $@ $^ $(EXTRA_LDFLAGS)
