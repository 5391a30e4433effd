# make -f test/fuzz/Makefile [BUILD=folder], from the project's root. scripts/fuzz does so.
include src/core/standalone.mk
.DEFAULT_GOAL = $(BUILD)/fuzzer

CXX = clang++
SANITIZERS = -fsanitize=address,undefined -fno-sanitize-recover=all
LOCAL_CXXFLAGS = -O1 -gline-tables-only -D_GLIBCXX_ASSERTIONS -DMSKETCH_ASSERTIONS $(SANITIZERS)
# Files get different flags below, so each is a unit by itself.
CORE_UNITS := $(basename $(foreach unit,$(CORE_UNITS),$(call files_under,$(unit))))
$(CORE_OBJECTS): UNIT_FILES = $*.cpp
# Only the core's coverage guides the search. Tracing comparisons helps only where bytes are read.
$(CORE_OBJECTS): LOCAL_CXXFLAGS += -fsanitize=fuzzer-no-link
$(filter-out %codec.o %wire.o %key.o %params.o,$(CORE_OBJECTS)): \
	LOCAL_CXXFLAGS += -fno-sanitize-coverage=trace-cmp

FUZZ_OBJECTS = $(BUILD)/test/fuzz.o $(BUILD)/test/core/types_under_test.o

$(BUILD)/fuzzer: $(FUZZ_OBJECTS) $(CORE_OBJECTS)
	$(CXX) -o $@ $^ -fsanitize=fuzzer $(SANITIZERS)
