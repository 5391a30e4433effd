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

// How far the points of keys of this weight must probably run to settle all registers by
// themselves, and by what factor to go further if they do not.
struct Horizon {
  double position;
  double growth;
};

Horizon first_horizon(const Params& params, double weight) {
  const auto k = static_cast<double>(params.k());
  if (params.dense()) {
    // Three quarters of the cells lie below the first power of two past 1.005 k points, and the
    // cells just below it end at the next.
    return {two_to(split(1.005 * k / weight).exponent + 2), 2};
  }
  // Reaching k registers takes k * (ln k + c) points, and fails with probability about e^-c. This c
  // balances surplus points against starting again.
  return {k * (params.log_k * kLn2 + 2.3) / weight, 1.35};
}

}  // namespace

Registers Registers::unfilled(Host& host, const Params& params, double threshold) {
  Registers registers(host);
  registers.memory_.resize(params.dense() ? params.k() / sizeof(Cell) : params.k());
  registers.threshold_ = threshold;
  registers.scale_ = monotone_power(threshold, params.alpha).exponent;
  return registers;
}

void Registers::raise_threshold(const Params& params, double threshold) {
  if (threshold <= threshold_) return;
  const Cell cap = CellGrid(params).cap;
  if (memory_.empty()) {
    *this = unfilled(host(), params, threshold);
    with_cells(params, [&]<class Held>(std::span<Held> cells) {
      std::fill(cells.begin(), cells.end(), narrow<Held>(cap));
    });
    worst_ = cap;
    return;
  }
  const int scale = monotone_power(threshold, params.alpha).exponent;
  if (scale != scale_) {
    const Cell added = rescaling(scale - scale_);
    with_cells(params, [&](auto cells) { add_up_to(cells, added, cap); });
    worst_ = std::min(worst_ + added, cap);
  }
  threshold_ = threshold;
  scale_ = scale;
}

void Registers::fill(const Params& params, const Entries& entries, Cell limit) {
  MSKETCH_ASSERT(threshold_ > 0);
  const CellGrid grid(params);
  limit = std::min(limit, grid.cap);
  const Sources sources(host(), params, entries, threshold_, lower_edge(limit));
  if (sources.list.empty()) {
    if (params.dense()) tighten(params, worst_);
    return;
  }
  for (auto [horizon, growth] = first_horizon(params, sources.weight);; horizon *= growth) {
    const double end = std::min(horizon, lower_edge(limit));
    run_points(host(), sources, {memory_.data(), grid, end});
    tighten(params, grid.cell_at(end));
    limit = std::min(limit, worst_);
    if (lower_edge(limit) <= horizon) return;
  }
}

void Registers::insert(const Params& params, std::span<const PlacedPoint> points) {
  with_cells(params, [&](auto cells) { FillTarget::lower(cells.data(), points); });
  tighten(params, worst_);
}

void Registers::tighten(const Params& params, Cell likely_worst) {
  if (!params.dense()) return set_worst(kernels(host()).largest(cells()));
  const int guess = narrow<DenseCell>(likely_worst) - 1;
  set_ceiling(apply_ceiling(host(), cells<DenseCell>(), scale_, guess));
}

void Registers::absorb(const Params& params, const Registers& other) {
  if (other.memory_.empty()) return;
  raise_threshold(params, other.threshold_);
  const Cell added = rescaling(scale_ - other.scale_);
  const Kernels& kernel = kernels(host());
  if (!params.dense()) return set_worst(kernel.lower_to(cells(), other.cells(), added));
  kernel.lower_dense_to(cells<DenseCell>(), other.cells<DenseCell>(), narrow<DenseCell>(added));
  tighten(params, std::min(worst_, other.worst_ + added));
}

Registers Registers::reduced(const Params& from, const Params& to) const {
  MSKETCH_ASSERT(to.log_k <= from.log_k && to.resolution <= from.resolution);
  const CellGrid grid(to);
  Registers result = unfilled(host(), to, threshold_);
  result.with_cells(to, [&]<class Held>(std::span<Held> cells) {
    std::size_t next = 0;
    for (Held& held : cells) {
      Cell least = grid.cap;
      for (std::size_t n = from.k() / to.k(); n > 0; --n)
        least = std::min(least, cell(from, next++));
      held = narrow<Held>(grid.round_down(least));
    }
  });
  result.tighten(to, worst_);
  return result;
}

// Starting one cell above ours, rather than at the cap, spares the points that could not matter.
Registers Registers::replay(const Params& params, const Entries& entries) const {
  const CellGrid grid(params);
  Registers result(host(), *this);
  result.with_cells(params, [&](auto cells) { add_up_to(cells, grid.step, grid.cap); });
  result.worst_ = worst_ + grid.step;
  // The worst dense cells are at the ceiling, where it does not matter what comes later.
  result.fill(params, entries, params.dense() ? worst_ : result.worst_);
  return result;
}

}  // namespace msketch::max
