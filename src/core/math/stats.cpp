#include "core/math/stats.hpp"

#include <algorithm>
#include <boost/math/special_functions/erf.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>
#include <numbers>

#include "core/base/error.hpp"

namespace msketch {
namespace {

namespace policies = boost::math::policies;
using Policy = policies::policy<policies::promote_double<false>,
                                policies::overflow_error<policies::ignore_error>>;

// Outside these shapes Boost's series can fail to converge, and limiting forms are as good.
constexpr double kLeastShape = 1e-30;
constexpr double kMostShape = 1e7;

double normal_upper_quantile(double tail) {
  return std::numbers::sqrt2 * boost::math::erfc_inv(2 * tail, Policy());
}

double wilson_hilferty(double shape, double z) {
  return shape * std::pow(1 - 1 / (9 * shape) + z / (3 * std::sqrt(shape)), 3);
}

}  // namespace

double tail_probability(double confidence) {
  check_fraction("confidence", confidence);
  return (1 - confidence) / 2;
}

double normal_half_width(double confidence) {
  return normal_upper_quantile(tail_probability(confidence));
}

double gamma_lower_quantile(double shape, double tail) {
  if (shape < kLeastShape) return 0;
  if (shape > kMostShape) return wilson_hilferty(shape, -normal_upper_quantile(tail));
  return boost::math::gamma_p_inv(shape, tail, Policy());
}

double gamma_upper_quantile(double shape, double tail) {
  if (shape < kLeastShape) return 0;
  if (shape > kMostShape) return wilson_hilferty(shape, normal_upper_quantile(tail));
  return boost::math::gamma_q_inv(shape, tail, Policy());
}

Interval count_like_interval(double estimate, double variance, double allowance, double tail) {
  const double lower =
      estimate > 0 && variance > 0
          ? variance / estimate * gamma_lower_quantile(estimate * estimate / variance, tail)
          : estimate;
  const double spread = (variance + allowance * allowance) / (estimate + allowance);
  const double upper = spread * gamma_upper_quantile((estimate + allowance) / spread, tail);
  return {std::min(lower, estimate), std::max(upper, estimate)};
}

double gamma_outside(double shape, double low, double high) {
  // Far from the mean a side's probability is below 1e-100, and Boost may overflow on the way.
  const double margin = 300 + 30 * std::sqrt(shape);
  const double below = low > shape - margin ? boost::math::gamma_p(shape, low, Policy()) : 0;
  const double above = high < shape + margin ? boost::math::gamma_q(shape, high, Policy()) : 0;
  return below + above;
}

}  // namespace msketch
