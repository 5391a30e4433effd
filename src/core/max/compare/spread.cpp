#include "core/max/compare/spread.hpp"

#include <algorithm>
#include <cmath>

namespace msketch::max {

Spread::Spread(CellGrid fitted, std::span<const double> influences, double union_weight)
    : allowance((fitted.dense() ? 4 : 2) * union_weight / static_cast<double>(fitted.k())) {
  // The registers are independent, so their squared influences add up.
  for (const double influence : influences) variance += influence * influence;
  // A variance found from the same registers as the estimate runs low if they are few.
  if (!fitted.dense() || fitted.log_k < kLeastDenseLogK) {
    variance *= 1 + 8 / static_cast<double>(fitted.k());
  }
}

// Few registers differ between nearly equal signals, so the estimate behaves like a small count.
Interval Spread::of_difference(double estimate, double tail) const {
  return count_like_interval(estimate, variance, allowance, tail);
}

// As in Wilson's interval, each end allows for the larger variance that it would have if it were
// the truth. So the interval has a width even if no register differs.
double Spread::arm_of_share(double whole, double room, double confidence) const {
  const double z = normal_half_width(confidence);
  const double shift = z * allowance * room / 2;
  return z * (shift + std::sqrt(variance + shift * shift)) / std::max(whole, allowance);
}

double correlation_of(std::span<const double> a, std::span<const double> b) {
  double product = 0;
  double a_squared = 0;
  double b_squared = 0;
  for (std::size_t j = 0; j < a.size(); ++j) {
    product += a[j] * b[j];
    a_squared += a[j] * a[j];
    b_squared += b[j] * b[j];
  }
  const double most = std::sqrt(a_squared * b_squared);
  return most > 0 ? product / most : 0;
}

ExtendedDouble combined(ExtendedDouble a, ExtendedDouble b, double correlation) {
  const ExtendedDouble square = a * a + b * b + ExtendedDouble(2 * correlation) * a * b;
  return std::max(square, ExtendedDouble()).root(2);
}

}  // namespace msketch::max
