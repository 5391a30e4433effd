// How two signals f and g compare. Every function refuses sketches that cannot be merged.
#pragma once

#include "core/math/extended_double.hpp"
#include "core/math/stats.hpp"
#include "core/max/sketch.hpp"

namespace msketch::max {

// The sum of |f^alpha - g^alpha|.
ExtendedDouble estimate_distance(const Sketch& a, const Sketch& b);
Bounded<ExtendedDouble> bound_distance(const Sketch& a, const Sketch& b, double confidence);

// The sum of max(f^alpha - g^alpha, 0), never above the estimate of a's sum.
ExtendedDouble estimate_excess(const Sketch& a, const Sketch& b);
Bounded<ExtendedDouble> bound_excess(const Sketch& a, const Sketch& b, double confidence);

// The sum of min(f, g)^alpha, never above the estimate of either sum.
ExtendedDouble estimate_overlap(const Sketch& a, const Sketch& b);
Bounded<ExtendedDouble> bound_overlap(const Sketch& a, const Sketch& b, double confidence);

// The overlap over the sum of max(f, g)^alpha, and 1 for two empty sketches.
double estimate_similarity(const Sketch& a, const Sketch& b);
Bounded<ExtendedDouble> bound_similarity(const Sketch& a, const Sketch& b, double confidence);

}  // namespace msketch::max
