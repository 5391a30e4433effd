#pragma once

#include <cstddef>
#include <optional>

#include "core/max/sketch.hpp"

namespace msketch::max {

// A sketch while it is being built. Head and sample are one list, which may be unsorted, repeat
// keys and hold any number of others. The registers need not have seen the list's keys yet.
struct Draft {
  explicit Draft(Sketch sketch);
  Draft(Host& host, const Draft& other)
      : params(other.params),
        keys(host, other.keys),
        registers(host, other.registers),
        cutoff(other.cutoff) {}

  // The next three need distinct keys.

  bool needs_registers() const {
    return registers.threshold() > 0 || keys.size() > params.exact_limit();
  }

  // Brings the registers up to date with the list, and cuts the list down to the head, followed by
  // the rest of the sample. Returns the best entry outside the head, if the list had one.
  std::optional<Entry> settle();

  Sketch finish() &&;

  Params params;
  Entries keys;
  Registers registers;
  SplitDouble cutoff;
};

}  // namespace msketch::max
