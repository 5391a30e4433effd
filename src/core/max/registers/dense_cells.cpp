#include "core/max/registers/dense_cells.hpp"

#include "core/max/registers/kernels.hpp"

namespace msketch::max {
namespace {

void cut_at(const Host& host, std::span<DenseCell> cells, int scale, int octave) {
  for (const std::size_t half : {0, 1}) {
    kernels(host).round_and_cut(half_of(cells, half), first_cell_from(octave, half, scale));
  }
}

}  // namespace

bool has_enough_below(const Host& host, std::span<const DenseCell> cells, int octave) {
  return kernels(host).count_below(cells, static_cast<DenseCell>(octave)) >= cells.size() / 4 * 3;
}

int find_ceiling(const Host& host, std::span<const DenseCell> cells, int guess) {
  int ceiling = guess;
  if (has_enough_below(host, cells, ceiling)) {
    while (has_enough_below(host, cells, ceiling - 1)) --ceiling;
  } else {
    while (!has_enough_below(host, cells, ++ceiling)) continue;
  }
  return ceiling;
}

int apply_ceiling(const Host& host, std::span<DenseCell> cells, int scale, int guess) {
  // No cell is this high, so the first cut only rounds.
  cut_at(host, cells, scale, kOctaves - 2);
  const int ceiling = find_ceiling(host, cells, guess);
  cut_at(host, cells, scale, ceiling);
  return ceiling;
}

// Each cell is a quarter as common as the one above. So about eight passes in vector code find them
// all, several times faster than counting one register at a time.
CellCounts count_cells(const Host& host, std::span<const DenseCell> cells, int scale, int ceiling) {
  CellCounts counts{};
  for (const std::size_t half : {0, 1}) {
    std::size_t left = cells.size() / 2;
    for (DenseCell cell = first_cell_from(ceiling, half, scale); left > 0; cell -= 2) {
      const std::size_t below = kernels(host).count_below(half_of(cells, half), cell);
      counts[cell] = static_cast<std::uint32_t>(left - below);
      left = below;
    }
  }
  return counts;
}

}  // namespace msketch::max
