// A register holds the least (time / weight) of its points, as a cell: a float with 7 exponent
// bits and 24 mantissa bits, rounded down. Frozen by docs/format.md.
//
// Weights count in units of 2^scale, the power of two at or below the threshold's weight. Some key
// always has the threshold's weight, so 7 bits are enough for any values and any alpha.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <type_traits>

#include "core/math/portable_math.hpp"
#include "core/max/params.hpp"

namespace msketch::max {

using Cell = std::uint32_t;

// A dense cell has no mantissa, so it is held as its exponent alone.
using DenseCell = std::uint8_t;

inline constexpr int kCellShift = kMantissaBits - kMostResolution;
inline constexpr std::uint64_t kCellOffset = std::uint64_t{kExponentBias - 64} << kMostResolution;
inline constexpr Cell kOctave = Cell{1} << kMostResolution;
inline constexpr std::size_t kOctaves = 128;

constexpr Cell cell_of(double position) {
  return static_cast<Cell>((bits_of(position) >> kCellShift) - kCellOffset);
}

constexpr double lower_edge(Cell cell) { return double_of((cell + kCellOffset) << kCellShift); }

// Converts to and from the type in which registers hold their cells.
template <class Held>
constexpr Held narrow(Cell cell) {
  return static_cast<Held>(std::is_same_v<Held, DenseCell> ? cell / kOctave : cell);
}
constexpr Cell widen(Cell cell) { return cell; }
constexpr Cell widen(DenseCell cell) { return cell * kOctave; }

// No gap is below 2^-45, and no weight reaches 2 units.
inline constexpr Cell kLeastCell = cell_of(0x1p-46);

// How many registers there are, and which cells they can hold.
struct CellGrid {
  explicit CellGrid(const Params& params) : log_k(params.log_k), resolution(params.resolution) {}
  CellGrid() = default;

  std::size_t k() const { return std::size_t{1} << log_k; }
  bool dense() const { return resolution == 0; }
  Cell step() const { return dense() ? 2 * kOctave : kOctave >> resolution; }
  // Where a register starts, the position 64 k. It stays there with probability e^-64. The cap ends
  // every walk through a key's points, whatever a forged value holds.
  Cell cap() const { return cell_of(64) + log_k * kOctave; }

  // Dense cells are only rounded to an octave here. dense_cells.hpp pairs the octaves.
  Cell round_down(Cell cell) const { return cell & -(kOctave >> resolution); }
  Cell cell_at(double position) const {
    return round_down(cell_of(std::min(position, lower_edge(cap()))));
  }
  double upper_edge(Cell cell) const { return lower_edge(cell + step()); }
  double middle(Cell cell) const { return (lower_edge(cell) + upper_edge(cell)) / 2; }

  std::uint8_t log_k = 0;
  std::uint8_t resolution = 0;
};

// A weight in units of 2^scale. Keys too light to lower any register all count as nearly nothing.
constexpr double relative_weight(SplitDouble weight, int scale) {
  return weight.mantissa * two_to(std::max(weight.exponent - scale, -128));
}

}  // namespace msketch::max
