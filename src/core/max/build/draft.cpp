#include "core/max/build/draft.hpp"

#include <utility>

#include "core/max/sample.hpp"

namespace msketch::max {

Draft::Draft(Sketch sketch)
    : params(sketch.params),
      keys(std::move(sketch.head)),
      registers(std::move(sketch.registers)),
      cutoff(sketch.cutoff) {
  keys.append_all(sketch.sample);
}

std::optional<Entry> Draft::settle() {
  MSKETCH_ASSERT(needs_registers() && keys.size() >= params.top);
  std::optional<Entry> best_cut;
  if (keys.size() > params.top) {
    best_cut = keys.select_best(params.top);
    registers.raise_threshold(params, best_cut->value);
  }
  registers.insert(params, keys);
  if (params.sample > 0) {
    keep_head_and_sample(params, keys, cutoff);
  } else {
    keys.resize(params.top);
  }
  return best_cut;
}

Sketch Draft::finish() && {
  Sketch sketch(keys.host(), params);
  if (needs_registers()) {
    settle();
    sketch.sample = keys.split_off(params.top);
    sketch.sample.sort_by_key();
    sketch.registers = std::move(registers);
    sketch.cutoff = cutoff;
  }
  keys.sort_by_key();
  sketch.head = std::move(keys);
  return sketch;
}

}  // namespace msketch::max
