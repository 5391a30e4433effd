// The sum of f(key)^alpha over all keys, and its root, the norm.
#pragma once

#include <cstdint>

#include "core/max/sketch.hpp"
#include "core/stats.hpp"
#include "core/wide.hpp"

namespace msketch::max {

// The head's exact sum plus the likeliest weight of the other keys.
Wide estimate_sum(const Sketch& sketch);

Bounded<Wide> bound_sum(const Sketch& sketch, double confidence);

Wide estimate_norm(const Sketch& sketch);

Bounded<Wide> bound_norm(const Sketch& sketch, double confidence);

// The least k that estimates a norm within a relative error, with a confidence, for any data.
std::int64_t k_for(double error, double confidence, double alpha);

}  // namespace msketch::max
