#include "core/max/registers.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/hash.hpp"
#include "core/max/kernels.hpp"
#include "core/max/lanes.hpp"
#include "core/max/points.hpp"

namespace msketch::max {
namespace {

// What to add to a cell when its unit of weight grows by `doublings`. The sum cannot wrap.
Cell rescaling(int doublings) {
  return static_cast<Cell>(std::min(doublings, 127)) << kMostResolution;
}

// Filling k registers takes k * (ln k + c) points, and fails with probability about e^-c. This c
// balances surplus points against starting again.
constexpr double kHorizonMargin = 2.3;
constexpr double kHorizonGrowth = 1.35;

}  // namespace

Registers::Registers(const Params& params, double clip, Buffer<Cell> cells, Cell worst)
    : cells_(std::move(cells)),
      clip_(clip),
      scale_(monotone_power(clip, params.alpha).exponent),
      worst_(worst) {}

void Registers::raise_clip(const Params& params, double clip) {
  if (clip <= clip_) return;
  const Cell ceiling = CellGrid(params).ceiling;
  const int scale = monotone_power(clip, params.alpha).exponent;
  if (cells_.empty()) {
    cells_.resize(params.k());
    std::fill(cells_.begin(), cells_.end(), ceiling);
    worst_ = ceiling;
  } else if (scale != scale_) {
    const Cell added = rescaling(scale - scale_);
    for (Cell& cell : cells_) cell = std::min(cell + added, ceiling);
    worst_ = std::min(worst_ + added, ceiling);
  }
  clip_ = clip;
  scale_ = scale;
}

void Registers::insert(const Params& params, const Entries& entries) {
  Host& host = cells_.host();
  const KeyHasher hasher(params.seed);
  const double reach = lower_edge(worst_);
  const double clipped = inverse_weight(monotone_power(clip_, params.alpha), scale_);

  Buffer<Source> sources(host, entries.size());
  std::size_t count = 0;
  double weight = 0;
  Pacer pacer(host);
  for (const Entry& entry : entries) {
    const Key key = entries.key(entry);
    const Source source{hasher(key),
                        entry.value >= clip_
                            ? clipped
                            : inverse_weight(monotone_power(entry.value, params.alpha), scale_)};
    sources[count] = source;
    count += static_cast<std::size_t>(least_gap_of(source.hash) * source.inverse_weight < reach);
    weight += 1 / source.inverse_weight;
    pacer.tick(1 + key.bytes.size());
  }
  if (count == 0) return;
  sources.resize(count);

  // Guess how far the points must run for these keys alone to reach every register.
  const auto k = static_cast<double>(params.k());
  double horizon = k * (params.log_k * kLn2 + kHorizonMargin) / weight;
  for (;; horizon *= kHorizonGrowth) {
    run_points(host, sources, std::min(horizon, lower_edge(worst_)), CellGrid(params), cells_);
    worst_ = kernels(host).largest(cells_);
    if (lower_edge(worst_) <= horizon) return;
  }
}

void Registers::absorb(const Params& params, const Registers& other) {
  if (other.cells_.empty()) return;
  raise_clip(params, other.clip_);
  worst_ = kernels(cells_.host()).lower_to(cells_, other.cells_, rescaling(scale_ - other.scale_));
}

Registers Registers::reduced(const Params& params) const {
  const CellGrid grid(params);
  const std::size_t neighbours = cells_.size() / params.k();
  Buffer<Cell> cells(cells_.host(), params.k());
  const Cell* from = cells_.begin();
  for (Cell& cell : cells) {
    cell = grid.round_down(std::min(*std::min_element(from, from + neighbours), grid.ceiling));
    from += neighbours;
  }
  const Cell worst = kernels(cells_.host()).largest(cells);
  return {params, clip_, std::move(cells), worst};
}

}  // namespace msketch::max
