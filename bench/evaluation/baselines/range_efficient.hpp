// Pavan and Tirthapura's range-efficient count of distinct integers. A row (i, v) stands for the
// integers from i * M up to i * M + v, so the number covered is the sum of peaks.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <unordered_map>
#include <utility>

#include "bench/evaluation/baselines/draws.hpp"
#include "bench/evaluation/signal.hpp"

namespace msketch::evaluation {

using Uint128 = unsigned __int128;

// The terms (step * x + start) mod modulus, for x from 0 to length - 1.
struct Progression {
  std::uint64_t modulus;
  std::uint64_t step;
  std::uint64_t start;
  std::uint64_t length;

  // A term is below the limit just when adding modulus - limit does not carry it over.
  std::uint64_t count_below(std::uint64_t limit) const {
    const Progression raised = {modulus, step, start + modulus - limit, length};
    return length - (sum_quotients(raised) - sum_quotients(*this));
  }

 private:
  // The sum of (step * x + start) / modulus. These are the lattice points under a line; counting
  // them by rows instead of columns exchanges step and modulus, as Euclid's algorithm does.
  static std::uint64_t sum_quotients(Progression line) {
    std::uint64_t total = 0;
    for (;;) {
      total += line.step / line.modulus * (line.length * (line.length - 1) / 2) +
               line.start / line.modulus * line.length;
      line.step %= line.modulus;
      const Uint128 end = Uint128{line.step} * line.length + line.start % line.modulus;
      if (end < line.modulus) return total;
      line.length = static_cast<std::uint64_t>(end / line.modulus);
      line.start = static_cast<std::uint64_t>(end) - line.length * line.modulus;
      std::swap(line.step, line.modulus);
    }
  }
};

class RangeEfficient {
 public:
  static constexpr std::uint64_t kLongestRange = 1 << 25;
  static constexpr std::uint64_t kPrime = (std::uint64_t{1} << 61) - 1;
  static_assert(kPrime > 10 * (kLongestRange << 32));

  // Values are scaled so that `largest` is the longest range.
  RangeEfficient(std::size_t bytes, double largest, std::int64_t seed)
      : capacity_(bytes / kEntryBytes),
        largest_(largest),
        step_(1 + KeyHasher(seed)(0) % (kPrime - 1)),
        offset_(KeyHasher(seed)(1) % kPrime) {}

  void add(const Row& row) {
    const std::uint64_t length = std::llround(row.value / largest_ * kLongestRange);
    if (const auto found = sample_.find(row.key); found != sample_.end()) {
      found->second = std::max(found->second, length);
    } else if (hits(row.key, length) > 0) {
      sample_.emplace(row.key, length);
    }
    while (sample_.size() > capacity_) {
      ++level_;
      std::erase_if(sample_, [&](const auto& kept) { return hits(kept.first, kept.second) == 0; });
    }
  }

  double sum() const {
    std::uint64_t count = 0;
    for (const auto& [key, length] : sample_) count += hits(key, length);
    return std::ldexp(static_cast<double>(count), level_) / kLongestRange * largest_;
  }

 private:
  // How many integers of a range have a hash that this level samples.
  std::uint64_t hits(std::uint32_t key, std::uint64_t length) const {
    const std::uint64_t first = address_of(key) * kLongestRange;
    const auto start = static_cast<std::uint64_t>((Uint128{step_} * first + offset_) % kPrime);
    return Progression{kPrime, step_, start, length}.count_below(kPrime >> level_);
  }

  std::size_t capacity_;
  double largest_;
  std::uint64_t step_;
  std::uint64_t offset_;
  int level_ = 0;
  std::unordered_map<std::uint32_t, std::uint64_t> sample_;  // each key's longest range
};

}  // namespace msketch::evaluation
