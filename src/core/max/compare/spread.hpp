// From the influences of registers to an interval. docs/internals.md gives the reasons.
#pragma once

#include <span>

#include "core/math/extended_double.hpp"
#include "core/math/stats.hpp"
#include "core/max/registers/cells.hpp"

namespace msketch::max {

// How uncertain a signed sum of the weights of unions is, in the unit of those weights.
struct Spread {
  // `fitted` is the grid on which the weights were fitted, and `influences` says how far each
  // register moves the sum.
  Spread(CellGrid fitted, std::span<const double> influences, double union_weight);

  // For a sum that counts what some side lacks.
  Interval of_difference(double estimate, double tail) const;

  // How far an interval reaches to one side of share = part / whole, where the sum is
  // part - share * whole. `room` is how much of the allowance applies on that side.
  double arm_of_share(double whole, double room, double confidence) const;

  double variance = 0;
  double allowance;  // about what one more register in which the sides differ would add
};

// The correlation between the errors of two estimates, from the registers' influences on each.
double correlation_of(std::span<const double> a, std::span<const double> b);

// The error of a sum of two terms.
ExtendedDouble combined(ExtendedDouble a, ExtendedDouble b, double correlation = 0);

}  // namespace msketch::max
