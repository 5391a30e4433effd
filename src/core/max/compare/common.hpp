// What several signals have in common: the sum over keys of max(f^alpha - g^alpha, 0), where f is
// the key's m-th largest peak among the signals, and g its peak in one that is excluded.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "core/math/extended_double.hpp"
#include "core/math/stats.hpp"
#include "core/max/sketch.hpp"

namespace msketch::max {

// The work doubles with each sketch, unless all are exact.
inline constexpr std::size_t kMostCommonSketches = 12;

// A null pointer stands for an empty sketch.
struct CommonQuestion {
  std::span<const Sketch* const> sketches;
  std::optional<std::int64_t> at_least = std::nullopt;  // m; by default all
  const Sketch* excluding = nullptr;
};

// Never above the estimate of the sum of the sketches' union, nor, if m is all, of any of them.
// Their order changes no bit.
ExtendedDouble estimate_common(Host& host, const CommonQuestion& question);
Bounded<ExtendedDouble> bound_common(Host& host, const CommonQuestion& question, double confidence);

// Refuses a question about `count` sketches, if they are too many for it to involve this one. The
// functions above do so too, but this lets a caller stop before it has decoded them all.
void check_common_count(std::size_t count, const Sketch& sketch);

}  // namespace msketch::max
