// The grid and the ceiling of dense registers. Frozen by docs/format.md.
//
// A dense cell is two octaves wide. The two halves of the registers start their cells one octave
// apart, which keeps the error level as the sum grows.
//
// The ceiling is the least octave that has three quarters of the cells below it. A register from
// there on says only that it had no earlier point, so a fill can stop early.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "core/base/host.hpp"
#include "core/max/registers/cells.hpp"

namespace msketch::max {

template <class T>
std::span<T> half_of(std::span<T> cells, std::size_t half) {
  return cells.subspan(half * cells.size() / 2, cells.size() / 2);
}

// The first cell of a half at or above an octave. The scale enters because the grid is fixed in
// absolute positions, while cells count in the registers' own unit.
constexpr DenseCell first_cell_from(int octave, std::size_t half, int scale) {
  return static_cast<DenseCell>(octave + ((octave + scale + static_cast<int>(half)) & 1));
}

// Whether three quarters of the cells lie below an octave.
bool has_enough_below(const Host& host, std::span<const DenseCell> cells, int octave);

// For cells on the grid. The search is quickest from a guess near the answer.
int find_ceiling(const Host& host, std::span<const DenseCell> cells, int guess);

// Puts cells of any octaves on the grid, cuts them at their ceiling, and returns that.
int apply_ceiling(const Host& host, std::span<DenseCell> cells, int scale, int guess);

// How many registers hold each cell, once they are cut at a ceiling.
using CellCounts = std::array<std::uint32_t, kOctaves>;
CellCounts count_cells(const Host& host, std::span<const DenseCell> cells, int scale, int ceiling);

}  // namespace msketch::max
