#include "core/max/estimate/hill.hpp"

#include <cmath>
#include <span>

#include "core/base/sort.hpp"
#include "core/math/reproducible.hpp"

namespace msketch::max {
namespace {

// ln(larger / smaller), whether the two differ in the last bit or their ratio overflows.
double log_ratio(double larger, double smaller) {
  const double excess = (larger - smaller) / smaller;
  return std::isinf(excess) ? reproducible::log(larger) - reproducible::log(smaller)
                            : reproducible::log1p(excess);
}

Buffer<double> descending_peaks(const Sketch& sketch) {
  Buffer<double> peaks(sketch.host());
  peaks.reserve(sketch.head.size() + 1);
  for (const Entry& entry : sketch.head) peaks.push_back(entry.value);
  if (!sketch.exact()) peaks.push_back(sketch.threshold());
  sort_items(sketch.host(), std::span<double>(peaks), [](double a, double b) { return a > b; });
  return peaks;
}

}  // namespace

Buffer<std::optional<double>> hill_estimates(const Sketch& sketch) {
  const Buffer<double> peaks = descending_peaks(sketch);
  Buffer<std::optional<double>> estimates(sketch.host());
  estimates.reserve(peaks.size());
  Pacer pacer(sketch.host());
  // Each step down adds one spacing to all k logarithms, so the sum never cancels.
  double log_sum = 0;
  for (std::size_t k = 1; k < peaks.size(); ++k) {
    const auto rank = static_cast<double>(k);
    log_sum += rank * log_ratio(peaks[k - 1], peaks[k]);
    estimates.push_back(log_sum > 0 ? std::optional(rank / log_sum) : std::nullopt);
    pacer.tick();
  }
  return estimates;
}

}  // namespace msketch::max
