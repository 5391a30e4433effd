// The sum of f(key)^alpha over all keys, and its root, the norm.
#pragma once

#include <cstdint>

#include "core/math/extended_double.hpp"
#include "core/math/stats.hpp"
#include "core/max/estimate/likelihood.hpp"
#include "core/max/sketch.hpp"

namespace msketch::max {

// The head's exact sum plus the likeliest weight of the other keys.
ExtendedDouble estimate_sum(const Sketch& sketch);
// The same from the parts of an inexact sketch.
ExtendedDouble estimate_sum(const Params& params, const Entries& head, const Fitter& fitter);

// The lesser of `part` and the estimate of the sum.
ExtendedDouble capped_by_sum(ExtendedDouble part, const Sketch& sketch);

Bounded<ExtendedDouble> bound_sum(const Sketch& sketch, double confidence);

ExtendedDouble estimate_norm(const Sketch& sketch);

Bounded<ExtendedDouble> bound_norm(const Sketch& sketch, double confidence);

// The least k that estimates a norm within a relative error, with a confidence, for any data.
std::int64_t k_for(double error, double confidence, double alpha);

// The same for the sum of a dense sketch.
std::int64_t dense_k_for(double error, double confidence);

}  // namespace msketch::max
