#include "core/spectrum/weights.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <numbers>

#include "core/spectrum/curve.hpp"

namespace msketch::spectrum {
namespace {

using Matrix = std::array<PerScale, kMostScale + 1>;

constexpr double kLn2Squared = std::numbers::ln2 * std::numbers::ln2;

// The covariance of the log2 of two nested 1-Frechet block maxima, `lag` scales apart.
double nested_covariance(int lag) {
  if (lag == 0) return std::numbers::pi * std::numbers::pi / (6 * kLn2Squared);
  const double t = two_to(-lag);
  double dilogarithm = 0;
  for (int k = 60; k >= 1; --k) dilogarithm = (dilogarithm + 1.0 / (k * k)) * t;
  return (dilogarithm + std::log(t) * std::log1p(-t)) / kLn2Squared;
}

// The Cholesky factor of one order's covariance, 2^max(i, j) * nested_covariance(|i - j|). Its
// leading k rows are the factor for any k consecutive scales, up to a constant.
Matrix covariance_factor() {
  PerScale nested{};
  for (int lag = 0; lag < kMostScale; ++lag) nested[lag] = nested_covariance(lag);
  Matrix factor{};
  for (int i = 0; i < kMostScale; ++i) {
    for (int j = 0; j <= i; ++j) {
      double rest = two_to(i) * nested[i - j];
      for (int k = 0; k < j; ++k) rest -= factor[i][k] * factor[j][k];
      factor[i][j] = i == j ? std::sqrt(rest) : rest / factor[j][j];
    }
  }
  return factor;
}

// Solves factor * result = column.
PerScale whiten(const Matrix& factor, PerScale column) {
  for (int i = 0; i < kMostScale; ++i) {
    for (int k = 0; k < i; ++k) column[i] -= factor[i][k] * column[k];
    column[i] /= factor[i][i];
  }
  return column;
}

// Row k holds the weights of k scales: an ordinary fit to whitened points, mapped back.
Matrix all_weights() {
  const Matrix factor = covariance_factor();
  PerScale ones{};
  PerScale ramp{};
  for (int i = 0; i < kMostScale; ++i) {
    ones[i] = 1;
    ramp[i] = i;
  }
  ones = whiten(factor, ones);
  ramp = whiten(factor, ramp);

  Matrix table{};
  double ones_ones = 0;
  double ones_ramp = 0;
  double ramp_ramp = 0;
  for (int last = 0; last < kMostScale; ++last) {
    ones_ones += ones[last] * ones[last];
    ones_ramp += ones[last] * ramp[last];
    ramp_ramp += ramp[last] * ramp[last];
    if (last == 0) continue;
    const double determinant = ones_ones * ramp_ramp - ones_ramp * ones_ramp;
    PerScale& weights = table[last + 1];
    for (int i = last; i >= 0; --i) {
      double weight = (ones_ones * ramp[i] - ones_ramp * ones[i]) / determinant;
      for (int k = i + 1; k <= last; ++k) weight -= factor[k][i] * weights[k];
      weights[i] = weight / factor[i][i];
    }
  }
  return table;
}

// The covariance of two averaged points is slope^2 / rows * 2^(the lower scale) * this[lag].
PerScale averaged_covariances() {
  PerScale table{};
  for (int lag = 0; lag < kMostScale; ++lag) {
    const double ratio = two_to(lag);
    table[lag] = (std::log1p(ratio) + ratio * std::log1p(1 / ratio)) / kLn2Squared;
  }
  return table;
}

}  // namespace

std::span<const double> slope_weights(int scales) {
  static const Matrix table = all_weights();
  return std::span(table.at(scales)).first(scales);
}

double relative_error(std::span<const double> weights, int from_scale, double rows) {
  static const PerScale covariances = averaged_covariances();
  const auto count = static_cast<int>(weights.size());
  double variance = 0;
  for (int i = 0; i < count; ++i) {
    for (int j = 0; j < count; ++j) {
      variance += weights[i] * weights[j] * two_to(from_scale + std::min(i, j)) *
                  covariances[std::abs(i - j)];
    }
  }
  return std::sqrt(variance / rows);
}

}  // namespace msketch::spectrum
