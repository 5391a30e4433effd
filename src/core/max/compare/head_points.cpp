#include "core/max/compare/head_points.hpp"

#include <algorithm>
#include <cmath>

#include "core/keys/hash.hpp"
#include "core/max/registers/poisson_process.hpp"

namespace msketch::max {
namespace {

// A pair of similar signals has a threshold of about twice their weight at most.
constexpr double kMostWeightRatio = 4;

double inverse_weight(const Params& params, double value, int scale) {
  return 1 / relative_weight(monotone_power(value, params.alpha), scale);
}

}  // namespace

// Positions only fall as the threshold rises. So a point that lowers no register at the highest
// threshold lowers none at any other.
HeadPoints::HeadPoints(const Params& params, const Entries& head, const Registers& registers)
    : points_(head.host()) {
  if (registers.threshold() == 0) return;
  const double highest = std::min(
      registers.threshold() * std::pow(kMostWeightRatio, 1 / params.alpha), head.largest_value());
  const std::size_t most_points = 1024 + params.k() / 16;
  std::size_t steps_left = 32 * most_points;

  const CellGrid grid = registers.grid();
  const KeyHasher hasher(params.seed);
  const double worst = lower_edge(registers.worst());
  Pacer pacer(head.host());
  Buffer<Point> found(head.host());
  for (std::uint32_t i = 0; i < head.size(); ++i) {
    const Key key = head.key(head[i]);
    const double inverse =
        inverse_weight(params, std::min(head[i].value, highest), registers.scale());
    pacer.tick(1 + key.bytes.size());
    for (PoissonProcess points(hasher(key)); points.time() * inverse < worst; points.next()) {
      if (--steps_left == 0 || found.size() == most_points) return;
      const auto index = static_cast<std::uint32_t>(points.register_index(params.log_k));
      if (grid.cell_at(points.time() * inverse) < registers.cell(index)) {
        found.push_back({points.time(), index, i});
      }
      pacer.tick();
    }
  }
  // A copy has no spare room.
  points_ = Buffer<Point>(head.host(), found);
  most_threshold_ = highest;
}

void HeadPoints::insert_into(Registers& registers, const Params& params,
                             const Entries& head) const {
  MSKETCH_ASSERT(serves(registers.threshold()));
  Buffer<double> inverses(registers.host(), head.size());
  double* next = inverses.data();
  Pacer(registers.host()).each(std::span(head), [&](const Entry& entry) {
    *next++ =
        inverse_weight(params, std::min(entry.value, registers.threshold()), registers.scale());
  });
  const CellGrid grid = registers.grid();
  Buffer<PlacedPoint> placed(registers.host(), points_.size());
  std::transform(points_.begin(), points_.end(), placed.begin(), [&](const Point& point) {
    return place(grid, point.register_index, point.time * inverses[point.key_index]);
  });
  registers.insert(placed);
}

}  // namespace msketch::max
