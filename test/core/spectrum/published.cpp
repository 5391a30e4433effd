#include "test/core/spectrum/published.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <optional>

namespace msketch::test::published {
namespace {

using Vector = std::vector<double>;

// Times slope^2 / rows, the covariance of the spectrum at two scales.
double covariance(int i, int j) { return std::ldexp(psi(std::abs(i - j)), std::max(i, j)); }

// Gauss-Jordan elimination. Each row ends with its right-hand side.
Vector solve(std::vector<Vector> rows) {
  for (std::size_t column = 0; column < rows.size(); ++column) {
    const auto smaller = [=](const Vector& a, const Vector& b) {
      return std::abs(a[column]) < std::abs(b[column]);
    };
    std::swap(rows[column], *std::max_element(rows.begin() + column, rows.end(), smaller));
    for (std::size_t row = 0; row < rows.size(); ++row) {
      if (row == column) continue;
      const double factor = rows[row][column] / rows[column][column];
      for (std::size_t k = 0; k <= rows.size(); ++k) rows[row][k] -= factor * rows[column][k];
    }
  }
  Vector solution(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) solution[i] = rows[i].back() / rows[i][i];
  return solution;
}

// Indexed by scale, with zeros below `from`.
Vector padded_weights(const Vector& spectrum, int from) {
  Vector padded = weights(static_cast<int>(spectrum.size()) - from);
  padded.insert(padded.begin(), from, 0);
  return padded;
}

double deviation(const Vector& w, std::size_t rows) {
  double variance = 0;
  const auto size = static_cast<int>(w.size());
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j < size; ++j) variance += w[i] * w[j] * covariance(i, j);
  }
  return std::sqrt(variance / static_cast<double>(rows));
}

Fit fit_line(const Vector& spectrum, std::size_t rows, int from) {
  const Vector w = padded_weights(spectrum, from);
  double slope = 0;
  for (std::size_t i = 0; i < w.size(); ++i) slope += w[i] * spectrum[i];
  return {slope, slope * deviation(w, rows), from};
}

}  // namespace

double psi(int lag) {
  const double ln2_squared = std::numbers::ln2 * std::numbers::ln2;
  if (lag == 0) return std::numbers::pi * std::numbers::pi / 6 / ln2_squared;
  const double t = std::ldexp(1, -lag);
  double sum = std::log(t) * std::log(1 - t);
  for (int k = 1; k * lag <= 60; ++k) sum += std::ldexp(1.0 / (k * k), -k * lag);
  return sum / ln2_squared;
}

// The least variance among weights that add up to 0 and give a line its slope, by two multipliers.
Vector weights(int scales) {
  std::vector<Vector> rows(scales + 2, Vector(scales + 3));
  for (int i = 0; i < scales; ++i) {
    for (int j = 0; j < scales; ++j) rows[i][j] = covariance(i, j);
    rows[i][scales] = rows[scales][i] = 1;
    rows[i][scales + 1] = rows[scales + 1][i] = i;
  }
  rows.back().back() = 1;
  Vector solution = solve(rows);
  solution.resize(scales);
  return solution;
}

// In one pass: a maximum waits at each scale for the next, and the larger of the two moves up.
Vector max_spectrum(const Vector& values) {
  std::vector<std::optional<double>> waiting(64);
  Vector sums(64);
  for (double value : values) {
    std::size_t scale = 0;
    while (const std::optional<double> earlier = waiting[scale]) {
      value = std::max(value, *earlier);
      waiting[scale].reset();
      sums[++scale] += std::log2(value);
    }
    waiting[scale] = value;
  }
  Vector means;
  for (std::size_t blocks = values.size(); blocks > 0; blocks /= 2) {
    means.push_back(sums[means.size()] / static_cast<double>(blocks));
  }
  return means;
}

Fit fit_from(const Vector& values, int from_scale) {
  return fit_line(max_spectrum(values), values.size(), from_scale);
}

Fit fit(const Vector& values) {
  const Vector spectrum = max_spectrum(values);
  Fit best = fit_line(spectrum, values.size(), static_cast<int>(spectrum.size()) - 2);
  while (best.from_scale > 1) {
    const Fit longer = fit_line(spectrum, values.size(), best.from_scale - 1);
    Vector change = padded_weights(spectrum, longer.from_scale);
    const Vector shorter = padded_weights(spectrum, best.from_scale);
    for (std::size_t i = 0; i < change.size(); ++i) change[i] -= shorter[i];
    const double error = best.slope * deviation(change, values.size());
    if (std::abs(longer.slope - best.slope) > 2.575829 * error) break;
    best = longer;
  }
  return best;
}

}  // namespace msketch::test::published
