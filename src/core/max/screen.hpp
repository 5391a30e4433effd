#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "core/max/params.hpp"
#include "core/max/points.hpp"
#include "core/max/registers.hpp"

namespace msketch::max {

// Dismisses a row whose first point already lies beyond the worst register.
//
// It compares logarithms, so every alpha costs the same. A double's bit pattern, read as a
// fixed-point number, is at most 0.0861 below its biased log2. Every rounding here errs towards
// keeping the row, so the screen never changes a cell.
class Screen {
 public:
  // Covers no value.
  Screen() = default;

  Screen(const Params& params, const Registers& registers)
      : below_clip_(bits_of(registers.clip()) - 1),
        alpha_(static_cast<std::int64_t>(params.alpha * 0x1p20)) {
    const double clip_weight = monotone_power(registers.clip(), params.alpha).mantissa;
    const double log2 = std::log2(lower_edge(registers.worst()) * clip_weight);
    limit_ = static_cast<std::int64_t>((log2 + kUniformBits + kExponentBias + 0.001) * 0x1p40);
  }

  // False for zero, negative numbers and NaN too.
  bool is_below_clip(double value) const { return bits_of(value) - 1 < below_clip_; }

  // Needs 0 < value <= the clip.
  bool dismisses(std::uint64_t hash, double value) const {
    constexpr std::int64_t kLogError = 90283;  // 0.0861 * 2^20
    const auto uniform = static_cast<double>(static_cast<std::int64_t>(hash & kUniformMask));
    const auto halvings = static_cast<std::int64_t>((below_clip_ - (bits_of(value) - 1)) >> 32);
    return static_cast<std::int64_t>(bits_of(uniform) >> 12) +
               std::max<std::int64_t>(halvings - kLogError, 0) * alpha_ >=
           limit_;
  }

 private:
  std::uint64_t below_clip_ = 0;  // the bits of the largest double below the clip
  std::int64_t alpha_ = 0;        // 20 fractional bits
  std::int64_t limit_ = 0;        // 40 fractional bits
};

}  // namespace msketch::max
