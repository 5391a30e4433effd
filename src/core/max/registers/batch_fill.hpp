// The batch fill: many keys' points, generated side by side.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

#include "core/base/host.hpp"
#include "core/max/entries.hpp"
#include "core/max/registers/cells.hpp"
#include "core/max/registers/poisson_process.hpp"

namespace msketch::max {

// All that decides where a key's points fall.
struct Source {
  std::uint64_t hash;
  double inverse_weight;
};

// The sources of entries clipped at a threshold, less those with no point below the position
// `limit`.
struct Sources {
  Sources(Host& host, const Params& params, const Entries& entries, double threshold, double limit);

  Buffer<Source> list;
  double weight;  // of all the entries, in the unit of registers with that threshold
};

// A point as its register in the high half of a word, and its cell in the low.
using PlacedPoint = std::uint64_t;

inline PlacedPoint place(const CellGrid& grid, std::uint64_t register_index, double position) {
  return register_index << 32 | grid.cell_at(position);
}

struct FillTarget {
  [[gnu::always_inline]] void lower(std::span<const PlacedPoint> points) const {
    grid.dense() ? lower(static_cast<DenseCell*>(cells), points)
                 : lower(static_cast<Cell*>(cells), points);
  }

  template <class Held>
  [[gnu::always_inline]] static void lower(Held* cells, std::span<const PlacedPoint> points) {
#pragma GCC unroll 4
    for (const PlacedPoint point : points) {
      Held& cell = cells[point >> 32];
      cell = std::min(cell, narrow<Held>(static_cast<Cell>(point)));
    }
  }

  void* cells;
  CellGrid grid;
  double horizon;
};

// Lowers the cells by every point below the horizon, and perhaps by some beyond it.
void run_points(Host& host, const Sources& sources, const FillTarget& target);

}  // namespace msketch::max
