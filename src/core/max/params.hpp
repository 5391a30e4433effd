#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>

namespace msketch::max {

inline constexpr double kLeastAlpha = 0.01;
inline constexpr double kMostAlpha = 100;
inline constexpr int kLeastLogK = 4;
inline constexpr int kLeastDenseLogK = 8;
inline constexpr int kMostLogK = 20;
inline constexpr std::uint32_t kMostTop = 1 << 20;
inline constexpr std::uint32_t kMostSample = 1 << 20;
inline constexpr int kMostResolution = 24;

// The defaults repeat those of maxsketch_empty in the install script.
struct Params {
  double alpha = 1;
  std::int64_t seed = 0;
  std::uint32_t top = 128;
  std::uint32_t sample = 0;  // only a dense sketch can have one
  std::uint8_t log_k = 10;
  std::uint8_t resolution = 20;

  // Checks each argument, and rounds k up to a power of two.
  static Params make(double alpha, std::int64_t k, std::int64_t top, std::int64_t resolution,
                     std::int64_t seed, std::int64_t sample = 0);

  // These parameters, with each one that is given replaced and checked.
  Params resized(std::optional<std::int64_t> new_k, std::optional<std::int64_t> new_top,
                 std::optional<std::int64_t> new_resolution) const;

  std::size_t k() const { return std::size_t{1} << log_k; }

  // Dense registers keep about 2 bits each: enough for sums, but not to recover keys.
  bool dense() const { return resolution == 0; }

  // The version of the stored format. A set of parameters has exactly one.
  int format() const { return dense() ? 2 : 1; }

  // A sketch is exact for as long as it has no more keys than this. So many keys take about as
  // much room as the registers would.
  std::size_t exact_limit() const {
    return std::max<std::size_t>({top, sample, dense() ? k() / 32 : k() / 4});
  }

  bool in_range() const;

  friend bool operator==(const Params&, const Params&) = default;
};

void check_alpha(double alpha);

// Refuses to combine sketches that were built differently.
void check_same_params(const Params& a, const Params& b);

}  // namespace msketch::max
