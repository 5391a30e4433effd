// What a sketch knows of single keys.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "core/base/buffer.hpp"
#include "core/max/sketch.hpp"

namespace msketch::max {

struct PointBounds {
  double lower;  // 0 unless the value is exact or recovered
  double upper;  // never below the truth; this is the published estimate
  bool exact;

  // Empty where `upper` is only a ceiling.
  std::optional<double> known() const {
    return exact || lower > 0 ? std::optional(upper) : std::nullopt;
  }
};

PointBounds bound_point(const Sketch& sketch, const Key& key);

// The first `limit` keys of the head, by rank.
Entries list_top(const Sketch& sketch, std::size_t limit);

struct Change {
  Key key;  // its bytes belong to one of the sketches
  PointBounds before;
  PointBounds after;
  double change;  // the one nearest zero that the bounds allow
};

// The keys of either head that surely changed, by the size of the change and then by key.
Buffer<Change> list_changes(const Sketch& before, const Sketch& after,
                            std::size_t limit = SIZE_MAX);

}  // namespace msketch::max
