#include "core/max/estimate/subset_sum.hpp"

#include <algorithm>

#include "core/math/stats.hpp"

namespace msketch::max {

void SubsetSum::add(ExtendedDouble quantity, ExtendedDouble weight) {
  const ExtendedDouble one(1);
  if (!(one < weight)) {
    certain_ += quantity;
    return;
  }
  seen_ += quantity;
  estimate_ += quantity * weight;
  variance_ += quantity * quantity * weight * (weight - one);
}

// Each end is worked out in a unit in which its numbers fit a double.

ExtendedDouble SubsetSum::lower(double tail) const {
  if (estimate_.is_zero()) return certain_;
  const double shape = (estimate_ * estimate_ / variance_).to_double();
  const ExtendedDouble end = estimate_ * ExtendedDouble(gamma_lower_quantile(shape, tail) / shape);
  return certain_ + std::min(std::max(end, seen_), estimate_);
}

ExtendedDouble SubsetSum::upper(ExtendedDouble allowance, double tail) const {
  const Interval interval =
      count_like_interval((estimate_ / allowance).to_double(),
                          (variance_ / (allowance * allowance)).to_double(), 1, tail);
  return certain_ + std::max(ExtendedDouble(interval.upper) * allowance, estimate_);
}

}  // namespace msketch::max
