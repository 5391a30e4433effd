#include "core/max/registers/registers.hpp"

#include <algorithm>

#include "core/max/registers/dense_cells.hpp"
#include "core/max/registers/kernels.hpp"

namespace msketch::max {
namespace {

// What to add to a cell when its unit of weight grows by `doublings`. The sum cannot wrap.
Cell rescaling(int doublings) { return static_cast<Cell>(std::min(doublings, 127)) * kOctave; }

template <class Held>
void add_up_to(std::span<Held> cells, Cell added, Cell cap) {
  const Held held_added = narrow<Held>(added);
  const Held held_cap = narrow<Held>(cap);
  for (Held& cell : cells) cell = std::min<Held>(cell + held_added, held_cap);
}

// How far a fill generates points at first, and by what factor it goes further if some register
// could still be lowered.
struct Horizon {
  double position;
  double growth;
};

// Keys of this weight have about position * weight points below a position.
Horizon first_horizon(CellGrid grid, double weight) {
  const auto k = static_cast<double>(grid.k());
  if (grid.dense()) {
    // The ceiling will be the first power of two past the position of 1.005 k points. A cell that
    // starts just below the ceiling is two octaves wide, so it ends at the next power of two.
    return {two_to(split(1.005 * k / weight).exponent + 2), 2};
  }
  // Hitting all k registers takes k * (ln k + c) points, and fails with probability about e^-c.
  // This c balances surplus points against starting again.
  return {k * (grid.log_k * kLn2 + 2.3) / weight, 1.35};
}

}  // namespace

Registers::Registers(Host& host, CellGrid grid, double threshold, int scale)
    : memory_(host, grid.dense() ? grid.k() / sizeof(Cell) : grid.k()),
      threshold_(threshold),
      scale_(scale),
      grid_(grid) {}

Registers Registers::unfilled(Host& host, const Params& params, double threshold) {
  return {host, CellGrid(params), threshold, monotone_power(threshold, params.alpha).exponent};
}

std::optional<int> Registers::ceiling_for(const Registers& part) const {
  const int ours = ceiling() + part.scale_ - scale_;
  return grid_.dense() && ours < part.ceiling() ? std::optional(ours) : std::nullopt;
}

void Registers::raise_threshold(const Params& params, double threshold) {
  if (threshold <= threshold_) return;
  if (!memory_.empty()) return rescale(threshold, monotone_power(threshold, params.alpha).exponent);
  *this = unfilled(host(), params, threshold);
  worst_ = grid_.cap();
  with_cells([&]<class Held>(std::span<Held> cells) {
    std::fill(cells.begin(), cells.end(), narrow<Held>(worst_));
  });
}

void Registers::rescale(double threshold, int scale) {
  if (scale != scale_) {
    const Cell added = rescaling(scale - scale_);
    with_cells([&](auto cells) { add_up_to(cells, added, grid_.cap()); });
    worst_ = std::min(worst_ + added, grid_.cap());
  }
  threshold_ = threshold;
  scale_ = scale;
}

void Registers::fill(const Params& params, const Entries& entries, Cell limit) {
  MSKETCH_ASSERT(threshold_ > 0);
  limit = std::min(limit, grid_.cap());
  const Sources sources(host(), params, entries, threshold_, lower_edge(limit));
  if (sources.list.empty()) return tighten(worst_);
  for (auto [horizon, growth] = first_horizon(grid_, sources.weight);; horizon *= growth) {
    const double end = std::min(horizon, lower_edge(limit));
    run_points(host(), sources, {memory_.data(), grid_, end});
    tighten(grid_.cell_at(end));
    limit = std::min(limit, worst_);
    if (lower_edge(limit) <= horizon) return;
  }
}

void Registers::insert(std::span<const PlacedPoint> points) {
  with_cells([&](auto cells) { FillTarget::lower(cells.data(), points); });
  tighten(worst_);
}

void Registers::tighten(Cell likely_worst) {
  if (!grid_.dense()) return set_worst(kernels(host()).largest(cells()));
  const int guess = narrow<DenseCell>(likely_worst) - 1;
  set_ceiling(apply_ceiling(host(), cells<DenseCell>(), scale_, guess));
}

void Registers::absorb(const Registers& other) {
  if (other.memory_.empty()) return;
  if (memory_.empty()) {
    *this = Registers(host(), other);
    return;
  }
  const bool rescales = other.scale_ > scale_;
  if (other.threshold_ > threshold_) rescale(other.threshold_, other.scale_);
  const Cell added = rescaling(scale_ - other.scale_);
  const Kernels& kernel = kernels(host());
  if (!grid_.dense()) return set_worst(kernel.lower_to(cells(), other.cells(), added));
  kernel.lower_dense_to(cells<DenseCell>(), other.cells<DenseCell>(), narrow<DenseCell>(added));
  // The least of two cells is on the grid and already cut, unless the ceiling falls.
  if (rescales || has_enough_below(host(), cells<DenseCell>(), ceiling() - 1)) {
    tighten(std::min(worst_, other.worst_ + added));
  }
}

Registers Registers::reduced(CellGrid grid) const {
  MSKETCH_ASSERT(grid.log_k <= grid_.log_k && grid.resolution <= grid_.resolution);
  Registers result(host(), grid, threshold_, scale_);
  result.with_cells([&]<class Held>(std::span<Held> cells) {
    std::size_t next = 0;
    for (Held& held : cells) {
      Cell least = grid.cap();
      for (std::size_t n = grid_.k() / grid.k(); n > 0; --n) least = std::min(least, cell(next++));
      held = narrow<Held>(grid.round_down(least));
    }
  });
  result.tighten(worst_);
  return result;
}

// Starting one cell above ours, rather than at the cap, spares the points that could not matter.
Registers Registers::replay(const Params& params, const Entries& entries) const {
  Registers result(host(), *this);
  result.with_cells([&](auto cells) { add_up_to(cells, grid_.step(), grid_.cap()); });
  result.worst_ = worst_ + grid_.step();
  // The worst dense cells are at the ceiling, where it does not matter what comes later.
  result.fill(params, entries, grid_.dense() ? worst_ : result.worst_);
  return result;
}

}  // namespace msketch::max
