#include "core/max/compare/clipped_sides.hpp"

#include <algorithm>

namespace msketch::max {
namespace {

// A union's ceiling is no higher than that of any side.
AbsoluteCeiling lowest_ceiling(std::span<const Sketch* const> sketches) {
  AbsoluteCeiling lowest;
  for (const Sketch* const sketch : sketches) {
    if (sketch->exact() || !sketch->params.dense()) continue;
    const int ceiling = sketch->registers.ceiling() - sketch->registers.scale();
    lowest = std::min(lowest.value_or(ceiling), ceiling);
  }
  return lowest;
}

// Lowers every cell to the last one of that ceiling, so that a fill stops there.
void stop_at(Registers& registers, int absolute_ceiling) {
  const int ceiling = std::max<int>(absolute_ceiling + registers.scale(), kLeastCell / kOctave);
  if (ceiling >= registers.ceiling()) return;
  const auto last = static_cast<DenseCell>(ceiling + 1);
  for (DenseCell& cell : registers.cells<DenseCell>()) cell = std::min(cell, last);
  registers.set_ceiling(ceiling);
}

}  // namespace

Registers registers_clipped_at(const Sketch& sketch, double threshold, AbsoluteCeiling ceiling) {
  Registers registers(sketch.host(), sketch.registers);
  threshold = std::min(threshold, sketch.head.largest_value());
  if (threshold <= registers.threshold()) return registers;
  registers.raise_threshold(sketch.params, threshold);
  if (sketch.head_points.serves(threshold)) {
    sketch.head_points.insert_into(registers, sketch.params, sketch.head);
  } else {
    if (ceiling) stop_at(registers, *ceiling);
    registers.insert(sketch.params, sketch.head);
  }
  return registers;
}

ClippedSides::ClippedSides(Host& host, std::span<const Sketch* const> sketches, double threshold,
                           Ceilings ceilings)
    : sides_(&host), united_(host) {
  const AbsoluteCeiling ceiling =
      ceilings == Ceilings::of_union ? lowest_ceiling(sketches) : std::nullopt;
  sides_.reserve(sketches.size());
  for (const Sketch* const sketch : sketches) {
    sides_.push_back(registers_clipped_at(*sketch, threshold, ceiling));
    united_.absorb(sides_.back());
  }
}

}  // namespace msketch::max
