#include "core/max/estimate/norm.hpp"

#include <algorithm>
#include <cmath>

#include "core/base/error.hpp"
#include "core/max/estimate/likelihood.hpp"

namespace msketch::max {
namespace {

ExtendedDouble head_sum(const Sketch& sketch) {
  Pacer pacer(sketch.host());
  ExtendedDouble sum;
  for (const Entry& entry : sketch.head) {
    sum += ExtendedDouble::power(entry.value, sketch.params.alpha);
    pacer.tick();
  }
  return sum;
}

// Replays the head's points. A register that they win says nothing more of the other keys than
// that they came no earlier.
Likelihood fit_tail(const Sketch& sketch) {
  const Registers by_head = sketch.registers.replay(sketch.params, sketch.head);
  return fit_weight(sketch.registers, {.replayed = &by_head});
}

// One key outside the head has the threshold as its value.
ExtendedDouble tail_sum(const Sketch& sketch, double weight) {
  return std::max(ExtendedDouble(weight, sketch.registers.scale()),
                  ExtendedDouble::power(sketch.threshold(), sketch.params.alpha));
}

// A dense register is worth at least this share of an exact observation, so the relative error of a
// sum is at most 1.2 / sqrt(k).
constexpr double kLeastDenseInformation = 1 / (1.2 * 1.2);

// With no help from the head, estimate / truth is (n - 1) over a gamma of shape n, for n
// observations.
std::int64_t least_k(double error, double confidence, double alpha, int least_log_k,
                     double information) {
  check_fraction("error", error);
  check_fraction("confidence", confidence);
  check_alpha(alpha);
  for (int log_k = least_log_k; log_k <= kMostLogK; ++log_k) {
    const double n = two_to(log_k) * information;
    const double misses = gamma_outside(n, (n - 1) / std::pow(1 + error, alpha),
                                        (n - 1) / std::pow(1 - error, alpha));
    if (misses <= 1 - confidence) return std::int64_t{1} << log_k;
  }
  throw Error(ErrorKind::invalid_parameter,
              "error " + to_text(error) + " at confidence " + to_text(confidence) +
                  " needs a k above the limit of " + std::to_string(1 << kMostLogK),
              "Allow a larger error. For exact answers, leave error out and set top above the "
              "number of keys.");
}

}  // namespace

ExtendedDouble estimate_sum(const Sketch& sketch) {
  const ExtendedDouble head = head_sum(sketch);
  return sketch.exact() ? head : head + tail_sum(sketch, fit_tail(sketch).weight);
}

Bounded<ExtendedDouble> bound_sum(const Sketch& sketch, double confidence) {
  const double tail = tail_probability(confidence);
  const ExtendedDouble head = head_sum(sketch);
  if (sketch.exact()) return Bounded<ExtendedDouble>::exactly(head);

  const Likelihood fit = fit_tail(sketch);
  const double lower = fit.weight_per_observation * gamma_lower_quantile(fit.observations, tail);
  const double upper =
      fit.weight_per_observation * gamma_upper_quantile(fit.observations + 1, tail);
  return {head + tail_sum(sketch, fit.weight), head + tail_sum(sketch, std::min(lower, fit.weight)),
          head + tail_sum(sketch, upper), false};
}

ExtendedDouble estimate_norm(const Sketch& sketch) {
  return estimate_sum(sketch).root(sketch.params.alpha);
}

Bounded<ExtendedDouble> bound_norm(const Sketch& sketch, double confidence) {
  const Bounded<ExtendedDouble> sum = bound_sum(sketch, confidence);
  const double alpha = sketch.params.alpha;
  return {sum.estimate.root(alpha), sum.lower.root(alpha), sum.upper.root(alpha), sum.exact};
}

std::int64_t k_for(double error, double confidence, double alpha) {
  return least_k(error, confidence, alpha, kLeastLogK, 1);
}

std::int64_t dense_k_for(double error, double confidence) {
  return least_k(error, confidence, 1, kLeastDenseLogK, kLeastDenseInformation);
}

}  // namespace msketch::max
