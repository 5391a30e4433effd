// How two signals f and g compare. Every function refuses sketches that cannot be merged.
#pragma once

#include "core/max/sketch.hpp"
#include "core/stats.hpp"
#include "core/wide.hpp"

namespace msketch::max {

// The sum of |f^alpha - g^alpha|.
Wide estimate_distance(const Sketch& a, const Sketch& b);

Bounded<Wide> bound_distance(const Sketch& a, const Sketch& b, double confidence);

// The sum of min(f, g)^alpha, never above the estimate of either sum.
Wide estimate_overlap(const Sketch& a, const Sketch& b);

// The overlap over the sum of max(f, g)^alpha, and 1 for two empty sketches.
double estimate_similarity(const Sketch& a, const Sketch& b);

}  // namespace msketch::max
