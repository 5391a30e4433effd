#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <optional>
#include <span>

#include "core/keys/hash.hpp"
#include "core/max/build/draft.hpp"
#include "core/max/registers/poisson_process.hpp"
#include "core/storage/wire.hpp"

namespace msketch::max {

// Dismisses, from its hash alone, a row that can change neither a register nor the sample.
// docs/internals.md derives it.
//
// A key's points come in order of time, so if the first lies beyond the worst register, all do. The
// first time is at least u, the uniform number in the hash. So the row can go if
//   u >= the worst register's position * weight(value),  and  u > weight(value) / the cutoff.
// Taking value^alpha for each row would be slow. But a double's bits, read as an integer, are
// nearly its logarithm, so one integer multiplication by alpha gives the bits of the power. Every
// rounding errs towards keeping the row, so the filter never changes a sketch.
//
// Only rows below the bar are judged in this way. The bar is the least value that may earn a place
// in the head, or is sure of one in the sample.
class RowFilter {
 public:
  // The modes come in this order, and none comes back.
  enum class Mode : std::uint8_t {
    // The draft has no registers, so every row matters.
    off,
    // While many rows pass, a branch on each would mispredict. So rows with number keys are all
    // appended, and `sift` judges them in vector code when the list is full.
    in_bulk,
    // Each row is judged as it comes: once few pass, and for other keys from the start.
    row_by_row,
  };

  // What the vector code needs to repeat `judges` and `dismisses` for number keys.
  struct Terms {
    std::uint64_t salt;
    double bar;
    std::optional<std::int64_t> tie_key;
    std::uint64_t alpha;
    std::uint64_t offset;
  };

  // Alpha is held with this many fractional bits.
  static constexpr int kAlphaBits = 25;

  // The vector code takes so many rows at a time, and may write a few indexes beyond its result.
  static constexpr std::size_t kMostRows = 256;
  using Indexes = std::array<std::uint8_t, kMostRows + 4>;

  RowFilter(Host& host, std::int64_t seed) : tie_key_(host), hasher_(seed) {}
  RowFilter(Host& host, const RowFilter& other);

  Mode mode() const { return mode_; }
  Terms terms() const;

  // Whether the row ranks too low to be kept whatever its hash. False for zero, negative numbers
  // and NaN too.
  [[gnu::always_inline]] bool judges(const Key& key, double value) const {
    const std::uint64_t next_lower = bits_of(value) - 1;
    return next_lower < below_bar_ || (next_lower == below_bar_ && loses_tie(key));
  }

  // For a row that it judges. The sum wraps only for rows so light that either answer is safe.
  [[gnu::always_inline]] bool dismisses(const Key& key, double value) const {
    // The hash arrives last, so the work is on the value. Adding 2^52 leaves the whole part of a
    // double in its low bits.
    const double most_uniform = double_of(scaled_log2(value) + offset_);
    return (hasher_(key) & kUniformMask) > bits_of(most_uniform + 0x1p52) - bits_of(0x1p52);
  }

  // Follows a change in the draft's registers or cutoff. It must have registers.
  void renew(const Draft& draft);

  // Learns of a row that was left out of the head. If it lies at the bar, then rows with its value
  // and a later key can be judged too, as nearly all are when keys are only counted.
  void note_left_out(const Key& key, double value);

  // The indexes of the rows that it does not dismiss, in any mode.
  std::span<const std::uint8_t> passing(std::span<const std::int64_t> keys,
                                        std::span<const double> values, Indexes& room) const;

  // Drops the rows that it dismisses, of those with number keys since the list's mark.
  void sift(Entries& rows);

 private:
  [[gnu::always_inline]] bool loses_tie(const Key& key) const {
    if (!has_tie_key_) return false;
    return is_number(key.type) ? key.number >= tie_number() : key.bytes >= view(tie_key_);
  }

  std::int64_t tie_number() const {
    std::int64_t number = 0;
    std::memcpy(&number, tie_key_.data(), sizeof number);
    return number;
  }

  // alpha * log2(value) plus a constant, with 52 fractional bits, modulo 2^64.
  std::uint64_t scaled_log2(double value) const {
    return (bits_of(value) >> 32) * alpha_ << (32 - kAlphaBits);
  }

  Bytes tie_key_;  // a number is held as its 8 bytes, to keep a group's state small
  KeyHasher hasher_;
  std::uint64_t below_bar_ = 0;  // the bits of the largest value below the bar
  std::uint64_t offset_ = 0;
  std::uint32_t alpha_ = 0;
  Mode mode_ = Mode::off;
  bool has_tie_key_ = false;
};

}  // namespace msketch::max
