# make -f bench/core/Makefile [BUILD=folder], from the project's root.
include src/core/standalone.mk
.DEFAULT_GOAL = $(BUILD)/core_bench

$(BUILD)/core_bench: $(BUILD)/bench/core.o $(CORE_OBJECTS)
	$(CXX) -o $@ $^ -lbenchmark_main -lbenchmark -pthread $(EXTRA_LDFLAGS)
