#pragma once

#include <cstddef>
#include <optional>
#include <span>

#include "core/base/buffer.hpp"
#include "core/max/entries.hpp"
#include "core/max/params.hpp"
#include "core/max/registers/batch_fill.hpp"
#include "core/max/registers/cells.hpp"

namespace msketch::max {

// The k registers of a signal whose values are clipped at `threshold`. With a threshold of 0 there
// are none. They know their own grid. Only weighing a value or hashing a key needs the parameters.
class Registers {
 public:
  explicit Registers(Host& host) : memory_(host) {}
  Registers(Host& host, const Registers& other)
      : memory_(host, other.memory_),
        threshold_(other.threshold_),
        scale_(other.scale_),
        worst_(other.worst_),
        grid_(other.grid_) {}

  // The caller must write every cell, and then call set_worst or set_ceiling.
  static Registers unfilled(Host& host, const Params& params, double threshold);
  void set_worst(Cell worst) { worst_ = worst; }
  void set_ceiling(int ceiling) { worst_ = static_cast<Cell>(ceiling + 1) * kOctave; }

  Host& host() const { return memory_.host(); }
  CellGrid grid() const { return grid_; }
  std::size_t bytes() const { return memory_.size() * sizeof(Cell); }
  double threshold() const { return threshold_; }
  // Cells count weight in units of 2^scale.
  int scale() const { return scale_; }
  // No cell is larger, so no point at or beyond it can change anything.
  Cell worst() const { return worst_; }
  // Of dense registers.
  int ceiling() const { return static_cast<int>(worst_ / kOctave) - 1; }
  // Our ceiling in the unit of `part`, if we have one and it is below that of `part`.
  std::optional<int> ceiling_for(const Registers& part) const;

  // `Held` is DenseCell on a dense grid, and Cell on others.
  template <class Held = Cell>
  std::span<Held> cells() {
    return {reinterpret_cast<Held*>(memory_.data()), bytes() / sizeof(Held)};
  }
  template <class Held = Cell>
  std::span<const Held> cells() const {
    return const_cast<Registers*>(this)->cells<Held>();
  }

  Cell cell(std::size_t index) const {
    return grid_.dense() ? widen(cells<DenseCell>()[index]) : cells()[index];
  }

  // Does nothing if the threshold is already as high. Keys that the old threshold cut must be
  // inserted again. Until the next insert, dense cells may be off their grid.
  void raise_threshold(const Params& params, double threshold);

  // Adds the points of every entry, at its value or the threshold, whichever is less.
  void insert(const Params& params, const Entries& entries) { fill(params, entries, worst_); }
  void insert(std::span<const PlacedPoint> points);

  // Takes the least of each pair of registers, under the higher of the two thresholds.
  void absorb(const Registers& other);

  // The same registers on a grid whose k and resolution are no higher.
  Registers reduced(CellGrid grid) const;

  // Shows which registers the entries have won. In the result those have our cell or a lower one,
  // and all others a higher one.
  Registers replay(const Params& params, const Entries& entries) const;

 private:
  Registers(Host& host, CellGrid grid, double threshold, int scale);

  // Makes the unit of weight 2^scale, which may not be smaller than it is.
  void rescale(double threshold, int scale);

  // Calls work with a span of the cells, in the type that holds them.
  template <class Work>
  void with_cells(Work work) {
    grid_.dense() ? work(cells<DenseCell>()) : work(cells<Cell>());
  }

  // Points at or beyond `limit` may be left out.
  void fill(const Params& params, const Entries& entries, Cell limit);

  // Finds the worst cell anew, and for dense registers the ceiling. The guess only saves time.
  void tighten(Cell likely_worst);

  Buffer<Cell> memory_;  // dense cells lie four to an item
  double threshold_ = 0;
  int scale_ = 0;
  Cell worst_ = 0;
  CellGrid grid_;
};

}  // namespace msketch::max
