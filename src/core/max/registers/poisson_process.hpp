// A key's hash starts a unit-rate Poisson process. Each point comes from one 64-bit word: its top
// bits name a register, and its low 44 bits give the gap since the point before. Frozen by
// docs/format.md.
#pragma once

#include <cstddef>
#include <cstdint>

#include "core/keys/splitmix.hpp"
#include "core/math/portable_math.hpp"

namespace msketch::max {

inline constexpr int kUniformBits = 44;
inline constexpr std::uint64_t kUniformMask = (std::uint64_t{1} << kUniformBits) - 1;
// Or-ed onto the 44 bits at the top of a mantissa, this makes 1 + (bits + 1/2) / 2^44.
inline constexpr std::uint64_t kUniformFrame = kOneBits | 0x80;

constexpr double one_plus_uniform(std::uint64_t word) {
  return double_of((word & kUniformMask) << 8 | kUniformFrame);
}

constexpr double uniform_of(std::uint64_t word) { return one_plus_uniform(word) - 1; }

constexpr double gap_of(std::uint64_t word) { return minus_log(2 - one_plus_uniform(word)); }

// At most gap_of(word), and close to it when small, since -ln(1 - u) > u.
constexpr double least_gap_of(std::uint64_t word) {
  return static_cast<double>(static_cast<std::int64_t>(word & kUniformMask)) * 0x1p-44;
}

constexpr std::size_t register_of(std::uint64_t word, int log_k) { return word >> (64 - log_k); }

// Walks through one key's points.
class PoissonProcess {
 public:
  // The hash itself is the first word, so that a row can be dismissed on its hash alone.
  explicit PoissonProcess(std::uint64_t hash) : state_(hash), word_(hash), time_(gap_of(hash)) {}

  double time() const { return time_; }
  std::size_t register_index(int log_k) const { return register_of(word_, log_k); }

  void next() {
    state_ += kGolden;
    word_ = mix(state_);
    time_ += gap_of(word_);
  }

 private:
  std::uint64_t state_;
  std::uint64_t word_;
  double time_;
};

}  // namespace msketch::max
