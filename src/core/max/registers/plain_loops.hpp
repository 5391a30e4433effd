// Kernels that compilers vectorise well by themselves. Each code path compiles them for its own
// CPU.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "core/max/build/row_filter.hpp"
#include "core/max/registers/cells.hpp"

namespace msketch::max::plain_loops {

template <class Held>
[[gnu::always_inline]] inline Held lower_to(std::span<Held> cells, std::span<const Held> others,
                                            Held added) {
  Held largest = 0;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const Held lowered = std::min<Held>(cells[i], others[i] + added);
    cells[i] = lowered;
    largest = std::max(largest, lowered);
  }
  return largest;
}

[[gnu::always_inline]] inline Cell largest(std::span<const Cell> cells) {
  Cell largest = 0;
  for (const Cell cell : cells) largest = std::max(largest, cell);
  return largest;
}

[[gnu::always_inline]] inline void round_and_cut(std::span<DenseCell> cells, DenseCell last) {
  for (DenseCell& cell : cells) cell = std::min<DenseCell>(cell - ((cell ^ last) & 1), last);
}

// Counters of one byte keep the vectors full, so they are emptied before they can overflow.
[[gnu::always_inline]] inline std::size_t count_below(std::span<const DenseCell> cells,
                                                      DenseCell limit) {
  constexpr std::size_t kWidth = 64;
  const auto signed_limit = static_cast<std::int8_t>(limit);
  std::size_t total = 0;
  while (cells.size() >= kWidth) {
    const std::size_t rows = std::min<std::size_t>(cells.size() / kWidth, 255);
    std::array<std::uint8_t, kWidth> counts{};
#pragma GCC unroll 4
    for (std::size_t row = 0; row < rows; ++row) {
      for (std::size_t i = 0; i < kWidth; ++i) {
        counts[i] += static_cast<std::int8_t>(cells[row * kWidth + i]) < signed_limit ? 1 : 0;
      }
    }
    std::uint16_t sum = 0;
    for (const std::uint8_t count : counts) sum += count;
    total += sum;
    cells = cells.subspan(rows * kWidth);
  }
  // Only the registers of a short signature are fewer than a row.
  for (const DenseCell cell : cells) total += static_cast<std::int8_t>(cell) < signed_limit ? 1 : 0;
  return total;
}

// Tests the rows from `first` on.
[[gnu::always_inline]] inline std::size_t filter_numbers(const RowFilter& filter,
                                                         std::span<const std::int64_t> keys,
                                                         std::span<const double> values,
                                                         std::size_t first,
                                                         std::uint8_t* __restrict passed) {
  std::size_t kept = 0;
  for (std::size_t i = first; i < keys.size(); ++i) {
    const Key key = Key::of_number(KeyType::bigint, keys[i]);
    const double value = values[i];
    passed[kept] = static_cast<std::uint8_t>(i);
    kept += static_cast<std::size_t>(!(filter.judges(key, value) && filter.dismisses(key, value)));
  }
  return kept;
}

}  // namespace msketch::max::plain_loops
