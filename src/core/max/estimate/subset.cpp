#include "core/max/estimate/subset.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/base/error.hpp"

namespace msketch::max {

void SubsetTotal::add(const Row& row, double quantity, bool included) {
  if (!(row.weight >= 1 && std::isfinite(row.weight))) {
    reject_parameter("weight", "finite and at least 1", to_text(row.weight));
  }
  if (!(quantity >= 0 && std::isfinite(quantity))) {
    throw Error(ErrorKind::out_of_range,
                "quantity must be finite and not negative, but is " + to_text(quantity));
  }
  exact_ = exact_ && row.exact && row.weight == 1;
  all_ones_ = all_ones_ && row.value == 1;
  if (included) sum_.add(ExtendedDouble(quantity), ExtendedDouble(row.weight));

  if (row.weight == 1) {
    if (least_certain_value_ == 0 || row.value < least_certain_value_) {
      least_certain_value_ = row.value;
    }
  } else if (quantity > 0) {
    const double log_weight = std::log(row.weight);
    term_by_weight_.add(log_weight, std::log(quantity) + log_weight);
    weight_by_value_.add(std::log(row.value), log_weight);
    const ExtendedDouble term = ExtendedDouble(quantity) * ExtendedDouble(row.weight);
    if (largest_term_ < term) {
      largest_term_ = term;
      its_log_weight_ = log_weight;
    }
  }
}

// The largest term that a missed key could have, if the rows show that there is one.
// docs/internals.md has the reasoning.
std::optional<ExtendedDouble> SubsetTotal::allowance() const {
  if (largest_term_.is_zero()) return std::nullopt;
  // A sketch of ones has no lighter keys to miss.
  if (all_ones_) return largest_term_;

  // Among weights that are closer than this, rounding would decide the slope.
  constexpr double kLeastSpread = 1e-4;
  if (term_by_weight_.count() < 3 || term_by_weight_.spread() < kLeastSpread) return std::nullopt;

  // The slope is 0 for value^alpha, 1/2 for its square root, and 1 for a count. If it is positive,
  // ever lighter keys have ever larger terms. So it must be neither clearly above 0, nor possibly
  // as high as 1/2. One below kLevel hardly doubles a term over the whole range of weights.
  constexpr double kLevel = 1e-3;
  const double slope = term_by_weight_.slope();
  const double error = term_by_weight_.slope_error();
  if (slope > kLevel + 3 * error || slope + 2 * error >= 0.5) return std::nullopt;
  if (slope > -kLevel) return largest_term_;

  // Heavier keys have larger terms, but no missed key is heavier than a row of weight 1.
  const double least_log_weight =
      least_certain_value_ > 0 ? std::fmax(weight_by_value_.at(std::log(least_certain_value_)), 0)
                               : 0;
  const double growth = std::exp(-slope * std::max(its_log_weight_ - least_log_weight, 0.0));
  if (!std::isfinite(growth)) return std::nullopt;
  return largest_term_ * ExtendedDouble(growth);
}

Bounded<double> SubsetTotal::bounds(double confidence) const {
  const double tail = tail_probability(confidence);
  const double estimate = sum_.estimate().to_result();
  if (exact_) return Bounded<double>::exactly(estimate);
  const std::optional<ExtendedDouble> most = allowance();
  return {estimate, sum_.lower(tail).to_double(),
          most ? sum_.upper(*most, tail).to_double() : std::numeric_limits<double>::infinity(),
          false};
}

}  // namespace msketch::max
