// Cormode and Muthukrishnan's method: for each of a geometric series of levels, count the distinct
// keys that reach it. HyperLogLog stands in for their stable sketches, which need more bytes.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <span>
#include <vector>

#include "bench/evaluation/baselines/draws.hpp"
#include "bench/evaluation/signal.hpp"

namespace msketch::evaluation {

class Levels {
 public:
  // The levels span the peaks, from `least` to `largest`.
  Levels(std::size_t bytes, double least, double largest, std::int64_t seed) : hasher_(seed) {
    const std::size_t registers = bytes * 8 / kRegisterBits;
    const std::size_t most_levels = registers / kLeastWidth;
    const auto top = std::min(std::floor((std::log(largest) - std::log(least)) / std::log(kRatio)),
                              static_cast<double>(most_levels - 1));
    // Bytes that cannot pay for every level go to the highest.
    const double lowest = std::max(least, largest / std::pow(kRatio, top + 1));
    for (int level = 0; level <= top; ++level) levels_.push_back(lowest * std::pow(kRatio, level));
    width_ = registers / levels_.size();
    ranks_.resize(width_ * levels_.size());
  }

  // Each level has a hash of its own, so that the counters' errors average out.
  void add(const Row& row) {
    Draws draws(hasher_(row.key));
    for (std::size_t level = 0; level < levels_.size() && levels_[level] <= row.value; ++level) {
      const std::uint64_t word = draws.next();
      std::uint8_t& rank = ranks_[level * width_ + index_of(word, width_)];
      rank = std::max(rank, static_cast<std::uint8_t>(1 + std::countr_zero(word | kLastRankBit)));
    }
  }

  // A key counts as the mean value between its level and the next, which removes most of the bias
  // of rounding.
  double sum() const {
    double total = 0;
    double below = 0;
    for (std::size_t level = 0; level < levels_.size(); ++level) {
      total += (levels_[level] - below) * count(std::span(ranks_).subspan(level * width_, width_));
      below = levels_[level];
    }
    return total * (kRatio - 1) / std::log(kRatio);
  }

  double distance(const Levels& other) const {
    Levels both = *this;
    for (std::size_t j = 0; j < ranks_.size(); ++j) {
      both.ranks_[j] = std::max(ranks_[j], other.ranks_[j]);
    }
    return 2 * both.sum() - sum() - other.sum();
  }

 private:
  static constexpr double kRatio = 1.2;
  static constexpr std::size_t kRegisterBits = 5;
  static constexpr std::uint64_t kLastRankBit = 1 << 30;
  static constexpr std::size_t kLeastWidth = 16;

  // Ertl's estimator, which holds for small counts too, less its bias for few registers.
  static double count(std::span<const std::uint8_t> ranks) {
    const auto width = static_cast<double>(ranks.size());
    double empty = 0;
    double mean = 0;
    for (const std::uint8_t rank : ranks) {
      (rank == 0 ? empty : mean) += std::ldexp(1, -rank);
    }
    if (empty == width) return 0;
    mean = (mean + empty) / width;
    double power = empty / width;
    for (double factor = 1; power > 0; factor *= 2) {
      power *= power;
      mean += power * factor;
    }
    return width / (2 * std::numbers::ln2 * mean) / (1 + 1.079 / width);
  }

  KeyHasher hasher_;
  std::vector<double> levels_;
  std::size_t width_;
  std::vector<std::uint8_t> ranks_;
};

}  // namespace msketch::evaluation
