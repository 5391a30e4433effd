// Hill's estimator of the tail index, from the largest peaks of a maxsketch.
#pragma once

#include <optional>

#include "core/base/buffer.hpp"
#include "core/max/sketch.hpp"

namespace msketch::max {

// Item k - 1 compares the k largest peaks with the next one, and is empty if they all equal it.
// The peaks known are those of the head, and the threshold.
Buffer<std::optional<double>> hill_estimates(const Sketch& sketch);

}  // namespace msketch::max
