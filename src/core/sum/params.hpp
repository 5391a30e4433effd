#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>

namespace msketch::sum {

inline constexpr int kLeastLogWidth = 4;
inline constexpr int kMostLogWidth = 14;
inline constexpr int kMostRangeBits = 64;

// The defaults repeat those of sumsketch_empty in the install script.
struct Params {
  std::int64_t seed = 0;
  std::uint8_t log_width = 7;
  std::uint8_t log_name_width = 8;  // 0 if no names are kept
  std::uint8_t range_bits = 0;

  // Checks each argument, and rounds the widths up to powers of two.
  static Params make(std::int64_t width, std::int64_t name_width, std::int64_t range_bits,
                     std::int64_t seed);

  std::size_t width() const { return std::size_t{1} << log_width; }
  std::size_t name_width() const {
    return log_name_width == 0 ? 0 : std::size_t{1} << log_name_width;
  }

  // A sketch is a list for as long as it has no more keys than this.
  std::size_t list_limit() const { return 2 * width(); }

  bool in_range() const;

  // NOLINTNEXTLINE(modernize-use-nullptr): it misreads the 0 in the generated comparison
  friend std::strong_ordering operator<=>(const Params&, const Params&) = default;
};

// Refuses to combine sketches that were built differently.
void check_same_params(const Params& a, const Params& b);

}  // namespace msketch::sum
