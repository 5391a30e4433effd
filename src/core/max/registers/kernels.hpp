// The inner loops of maxsketch, once for each code path. All give the same bits.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "core/base/host.hpp"
#include "core/max/build/row_filter.hpp"
#include "core/max/registers/batch_fill.hpp"
#include "core/max/registers/cells.hpp"
#include "core/max/registers/poisson_process.hpp"

namespace msketch::max {

// A slot is one key on its way through its points.
struct KeyBatch {
  static constexpr std::size_t kCount = 192;
  // Kernels may read and write up to the next multiple of this.
  static constexpr std::size_t kVector = 4;

  template <class T>
  using Column = std::array<T, kCount + kVector>;

  void start(std::size_t slot, const Source& source) {
    state[slot] = word[slot] = source.hash;
    time[slot] = 0;
    inverse_weight[slot] = source.inverse_weight;
  }

  alignas(32) Column<std::uint64_t> state;
  alignas(32) Column<std::uint64_t> word;
  alignas(32) Column<double> gap;
  alignas(32) Column<double> time;
  alignas(32) Column<double> inverse_weight;
};

struct Kernels {
  // words[i] = mix(states[i])
  void (*draw)(const std::uint64_t* states, std::uint64_t* words, std::size_t count);
  // gaps[i] = gap_of(words[i])
  void (*gaps)(const std::uint64_t* words, double* gaps, std::size_t count);
  // Takes each slot's point and advances its state. Moves the keys that are still short of the
  // horizon to the front, and returns how many they are.
  std::size_t (*step)(KeyBatch& batch, std::size_t count, const FillTarget& target);
  // The same, but every key stays where it is.
  std::size_t (*step_in_place)(KeyBatch& batch, std::size_t count, const FillTarget& target);
  // cells[i] = min(cells[i], others[i] + added). Returns the largest.
  Cell (*lower_to)(std::span<Cell> cells, std::span<const Cell> others, Cell added);
  DenseCell (*lower_dense_to)(std::span<DenseCell> cells, std::span<const DenseCell> others,
                              DenseCell added);
  Cell (*largest)(std::span<const Cell> cells);
  // Rounds each cell down to the parity of `last`, and lowers it to `last` if it is above.
  void (*round_and_cut)(std::span<DenseCell> cells, DenseCell last);
  // It compares the cells as signed numbers.
  std::size_t (*count_below)(std::span<const DenseCell> cells, DenseCell limit);
  // Writes the indexes of the rows that pass, and returns how many they are.
  std::size_t (*filter_numbers)(const RowFilter& filter, std::span<const std::int64_t> keys,
                                std::span<const double> values, std::uint8_t* passed);

  static const Kernels kPortable;
  static const Kernels kAvx2;
};

inline const Kernels& kernels(const Host& host) { return kernels_for<Kernels>(host.code_path()); }

}  // namespace msketch::max
