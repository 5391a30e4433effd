#pragma once

#include <cstddef>
#include <cstdint>

#include "core/keys/hash.hpp"
#include "core/max/build/draft.hpp"
#include "core/max/registers/poisson_process.hpp"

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
struct RowFilter {
  // Covers no value.
  RowFilter() = default;

  // For a draft that has registers.
  explicit RowFilter(const Draft& draft);

  // Whether a value is too small to be sure of a place in the head or the sample. False for zero,
  // negative numbers and NaN too.
  bool covers(double value) const { return bits_of(value) - 1 < largest_covered; }

  // For a value that is covered, or the next one up. The sum wraps only for rows so light that
  // either answer is safe.
  bool dismisses(std::uint64_t hash, double value) const {
    // The hash arrives last, so the work is on the value. Adding 2^52 leaves the whole part of a
    // double in its low bits.
    const double most_uniform = double_of(scaled_log2(value) + limit);
    return (hash & kUniformMask) > bits_of(most_uniform + 0x1p52) - bits_of(0x1p52);
  }

  // alpha * log2(value) plus a constant, with 52 fractional bits, modulo 2^64.
  std::uint64_t scaled_log2(double value) const { return (bits_of(value) >> 32) * alpha; }

  std::uint64_t largest_covered = 0;  // as its bits
  std::uint64_t alpha = 0;            // with 32 fractional bits
  std::uint64_t limit = 0;
};

// All that a builder's test of a row needs, for the kernel that tests many with number keys.
struct NumberFilter {
  static constexpr std::size_t kMostRows = 256;
  // The kernel may write this many indexes beyond those that it returns.
  static constexpr std::size_t kSpareRows = 4;

  // For a positive value.
  bool passes(std::int64_t key, double value) const {
    const bool covered = rows.covers(value) || (value == tie_value && key >= tie_key);
    return !(covered && rows.dismisses(hasher(key), value));
  }

  RowFilter rows;
  KeyHasher hasher;
  double tie_value;
  std::int64_t tie_key;
};

}  // namespace msketch::max
