#include "core/max/estimate/subset.hpp"

#include <algorithm>
#include <cmath>

#include "core/base/error.hpp"

namespace msketch::max {

void SubsetTotal::add(double quantity, double weight, bool included, bool exact) {
  if (!(weight >= 1 && std::isfinite(weight))) {
    reject_parameter("weight", "finite and at least 1", to_text(weight));
  }
  if (!(quantity >= 0 && std::isfinite(quantity))) {
    throw Error(ErrorKind::out_of_range,
                "quantity must be finite and not negative, but is " + to_text(quantity));
  }
  exact_ = exact_ && exact && weight == 1;
  if (quantity == 0) return;
  if (least_quantity_ == 0 || quantity < least_quantity_) least_quantity_ = quantity;

  const ExtendedDouble weighted = ExtendedDouble(quantity) * ExtendedDouble(weight);
  if (weight == 1) {
    if (included) certain_ += weighted;
    return;
  }
  largest_estimate_ = std::max(largest_estimate_, weighted);
  if (!included) return;
  seen_ += ExtendedDouble(quantity);
  estimate_ += weighted;
  variance_ += weighted * weighted * ExtendedDouble(1 - 1 / weight);
}

Bounded<ExtendedDouble> SubsetTotal::bounds(double confidence) const {
  const double tail = tail_probability(confidence);
  if (exact_) return Bounded<ExtendedDouble>::exactly(certain_);
  // What one more sampled key would add. Even if every weight is 1, some key was left out.
  const ExtendedDouble allowance = std::max(largest_estimate_, ExtendedDouble(least_quantity_));
  if (allowance.is_zero()) return {certain_, certain_, certain_, false};

  // In units of the allowance, the numbers fit a double.
  const Interval interval =
      count_like_interval((estimate_ / allowance).to_double(),
                          (variance_ / (allowance * allowance)).to_double(), 1, tail);
  const ExtendedDouble lower = std::max(ExtendedDouble(interval.lower) * allowance, seen_);
  const ExtendedDouble upper = ExtendedDouble(interval.upper) * allowance;
  return {certain_ + estimate_, certain_ + std::min(lower, estimate_),
          certain_ + std::max(upper, estimate_), false};
}

}  // namespace msketch::max
