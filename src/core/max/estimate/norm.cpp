#include "core/max/estimate/norm.hpp"

#include <algorithm>
#include <cmath>

#include "core/base/error.hpp"

namespace msketch::max {
namespace {

ExtendedDouble head_sum(const Params& params, const Entries& head) {
  Pacer pacer(head.host());
  ExtendedDouble sum;
  for (const Entry& entry : head) {
    sum += ExtendedDouble::power(entry.value, params.alpha);
    pacer.tick();
  }
  return sum;
}

// Replays the head's points. A register that they win says nothing more of the other keys than
// that they came no earlier.
Likelihood fit_tail(const Params& params, const Entries& head, const Fitter& fitter) {
  const Registers by_head = fitter.registers().replay(params, head);
  return fitter.fit({.replayed = &by_head});
}

// One key outside the head has the threshold as its value.
ExtendedDouble tail_sum(const Params& params, const Registers& registers, double weight) {
  return std::max(ExtendedDouble(weight, registers.scale()),
                  ExtendedDouble::power(registers.threshold(), params.alpha));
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

ExtendedDouble estimate_sum(const Params& params, const Entries& head, const Fitter& fitter) {
  return head_sum(params, head) +
         tail_sum(params, fitter.registers(), fit_tail(params, head, fitter).weight);
}

ExtendedDouble estimate_sum(const Sketch& sketch) {
  if (sketch.prepared_sum) return *sketch.prepared_sum;
  if (sketch.exact()) return head_sum(sketch.params, sketch.head);
  return estimate_sum(sketch.params, sketch.head, Fitter(sketch.registers));
}

// The head alone often shows that the sum is the larger, and then the registers need no fit.
ExtendedDouble capped_by_sum(ExtendedDouble part, const Sketch& sketch) {
  const bool must_fit = !sketch.prepared_sum && !sketch.exact();
  if (must_fit && part < head_sum(sketch.params, sketch.head)) return part;
  return std::min(part, estimate_sum(sketch));
}

Bounded<ExtendedDouble> bound_sum(const Sketch& sketch, double confidence) {
  const double tail = tail_probability(confidence);
  const ExtendedDouble head = head_sum(sketch.params, sketch.head);
  if (sketch.exact()) return Bounded<ExtendedDouble>::exactly(head);

  const Likelihood fit = fit_tail(sketch.params, sketch.head, Fitter(sketch.registers));
  const double lower = fit.weight_per_observation * gamma_lower_quantile(fit.observations, tail);
  const double upper =
      fit.weight_per_observation * gamma_upper_quantile(fit.observations + 1, tail);
  const auto with_tail = [&](double weight) {
    return head + tail_sum(sketch.params, sketch.registers, weight);
  };
  return {with_tail(fit.weight), with_tail(std::min(lower, fit.weight)), with_tail(upper), false};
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
