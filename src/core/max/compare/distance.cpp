#include "core/max/compare/distance.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "core/base/sort.hpp"
#include "core/max/build/edit.hpp"
#include "core/max/compare/clipped_pair.hpp"
#include "core/max/estimate/norm.hpp"

namespace msketch::max {
namespace {

using Bounds = Bounded<ExtendedDouble>;
using Difference = ClippedPair::Difference;

// high^alpha - low^alpha. Its last bits are frozen, though close peaks leave it few good ones.
ExtendedDouble plain_gap(double high, double low, double alpha) {
  return ExtendedDouble::power(high, alpha) - ExtendedDouble::power(low, alpha);
}

// The same, without subtracting nearly equal numbers.
ExtendedDouble careful_gap(double high, double low, double alpha) {
  if (low < high / 2) return plain_gap(high, low, alpha);
  if (alpha == 2) return ExtendedDouble(high - low) * (ExtendedDouble(high) + ExtendedDouble(low));
  return ExtendedDouble::power(high, alpha) *
         ExtendedDouble(-std::expm1(alpha * std::log1p((low - high) / high)));
}

// What the heads know: both signals, wherever they are above the threshold of their union.
class HeadPair {
 public:
  HeadPair(const Sketch& a, const Sketch& b) : alpha_(a.params.alpha), peaks_(a.host()) {
    const double least = std::max(a.threshold(), b.threshold());
    peaks_.resize(a.head.size() + b.head.size());
    std::size_t count = 0;
    join(a.head, b.head, [&, peaks = peaks_.data()](const Key&, double f, double g) {
      peaks[count] = {f, g};
      count += static_cast<std::size_t>(std::max(f, g) > least);
    });
    peaks_.resize(count);
    threshold_ = least == 0 || count <= a.params.top ? least : next_after(a.params.top);

    count = 0;
    for (const Peaks peaks : peaks_) {
      peaks_[count] = peaks;
      count += static_cast<std::size_t>(std::max(peaks.first, peaks.second) > threshold_);
    }
    peaks_.resize(count);
  }

  // 0 if both sketches are exact.
  double threshold() const { return threshold_; }

  template <auto gap = plain_gap>
  ExtendedDouble difference(Difference counted) const {
    return sum<gap>([&](double f, double g) {
      // A side counts where it is the higher, and the other lacks the rest.
      return Peaks{std::max(counted.lacked_by_b ? f : 0, counted.lacked_by_a ? g : 0),
                   std::max(std::min(f, g), threshold_)};
    });
  }

  // The same as difference(), unless rounding has spoilt that.
  ExtendedDouble sound_difference(Difference counted) const {
    const ExtendedDouble plain = difference(counted);
    if (alpha_ == 1) return plain;
    const ExtendedDouble careful = difference<careful_gap>(counted);
    const ExtendedDouble error = std::max(plain, careful) - std::min(plain, careful);
    return careful * ExtendedDouble(1e-13) < error ? careful : plain;
  }

  ExtendedDouble overlap() const {
    return sum<plain_gap>([&](double f, double g) { return Peaks{std::min(f, g), threshold_}; });
  }

 private:
  struct Peaks {
    double first;
    double second;
  };

  double next_after(std::size_t top) const {
    Buffer<double> larger(peaks_.host(), peaks_.size());
    std::transform(peaks_.begin(), peaks_.end(), larger.begin(),
                   [](Peaks peaks) { return std::max(peaks.first, peaks.second); });
    select_nth(peaks_.host(), std::span(larger), top, std::greater<>());
    return larger[top];
  }

  // Adds up high^alpha - low^alpha, where ends(f, g) gives a high above its low.
  template <auto gap, class Ends>
  ExtendedDouble sum(Ends ends) const {
    if (alpha_ == 1) {
      // Unless they overflow, plain doubles give the same bits, and are much quicker.
      double plain = 0;
      for (const Peaks peaks : peaks_) {
        const auto [high, low] = ends(peaks.first, peaks.second);
        plain += std::max(high, low) - low;
      }
      if (std::isfinite(plain)) return ExtendedDouble(plain);
    }
    ExtendedDouble total;
    Pacer(peaks_.host()).each(std::span(peaks_), [&](Peaks peaks) {
      const auto [high, low] = ends(peaks.first, peaks.second);
      if (high > low) total += gap(high, low, alpha_);
    });
    // Rounding can put the powers of neighbouring values out of order.
    return std::max(total, ExtendedDouble());
  }

  double alpha_;
  double threshold_;
  Buffer<Peaks> peaks_;  // in the order of their keys
};

// The next two need sketches that are not empty.

ExtendedDouble estimate_difference(const Sketch& a, const Sketch& b, Difference difference) {
  const HeadPair heads(a, b);
  const ExtendedDouble above = heads.difference(difference);
  if (heads.threshold() == 0) return above;
  return above + ClippedPair(a, b, heads.threshold()).estimate(difference);
}

Bounds bound_difference(const Sketch& a, const Sketch& b, Difference difference, double tail) {
  const HeadPair heads(a, b);
  const ExtendedDouble above = heads.sound_difference(difference);
  if (heads.threshold() == 0) return Bounds::exactly(above);
  const Bounds below = ClippedPair(a, b, heads.threshold()).bounds(difference, tail);
  return {above + below.estimate, above + below.lower, above + below.upper, false};
}

struct Overlap {
  ExtendedDouble shared;
  ExtendedDouble either;
};

// The union's sum less the distance would drown a small signal in the noise of a large one, as the
// two are estimated in different ways. So the overlap is first found as a share of the union.
Overlap overlap_of(const Sketch& a, const Sketch& b) {
  check_compatible(a, b);
  if (a.empty() || b.empty()) return {ExtendedDouble(), estimate_sum(a.empty() ? b : a)};
  const HeadPair heads(a, b);
  ExtendedDouble shared = heads.overlap();
  ExtendedDouble distance = heads.difference(ClippedPair::kDistance);
  if (heads.threshold() == 0) return {shared, shared + distance};

  const ClippedPair below(a, b, heads.threshold());
  shared += below.overlap();
  distance += below.estimate(ClippedPair::kDistance);
  const ExtendedDouble either = estimate_sum(unite(a, b));
  const ExtendedDouble share = shared / (shared + distance);
  return {std::min({share * either, estimate_sum(a), estimate_sum(b)}), either};
}

// The error of a sum of two terms, if theirs are independent.
ExtendedDouble combined(ExtendedDouble a, ExtendedDouble b) { return (a * a + b * b).root(2); }

}  // namespace

ExtendedDouble estimate_distance(const Sketch& a, const Sketch& b) {
  check_compatible(a, b);
  if (a.empty() || b.empty()) return estimate_sum(a.empty() ? b : a);
  return estimate_difference(a, b, ClippedPair::kDistance);
}

Bounds bound_distance(const Sketch& a, const Sketch& b, double confidence) {
  const double tail = tail_probability(confidence);
  check_compatible(a, b);
  if (a.empty() || b.empty()) return bound_sum(a.empty() ? b : a, confidence);
  return bound_difference(a, b, ClippedPair::kDistance, tail);
}

ExtendedDouble estimate_excess(const Sketch& a, const Sketch& b) {
  check_compatible(a, b);
  if (a.empty() || b.empty()) return estimate_sum(a);
  return std::min(estimate_difference(a, b, ClippedPair::kExcessOfA), estimate_sum(a));
}

Bounds bound_excess(const Sketch& a, const Sketch& b, double confidence) {
  const Bounds own = bound_sum(a, confidence);
  check_compatible(a, b);
  if (a.empty() || b.empty()) return own;
  const Bounds excess =
      bound_difference(a, b, ClippedPair::kExcessOfA, tail_probability(confidence));
  // An excess is never above a's own sum, so each end is capped by the same end of that sum. Where
  // the excess is all of a, the truth then lies above the capped upper end more often than stated,
  // but below the capped lower end that much less often. So the coverage is still as stated.
  return {std::min(excess.estimate, own.estimate), std::min(excess.lower, own.lower),
          std::min(excess.upper, own.upper), excess.exact};
}

ExtendedDouble estimate_overlap(const Sketch& a, const Sketch& b) {
  return overlap_of(a, b).shared;
}

// The overlap is the smaller sum less that side's excess. Their errors tend to cancel, so treating
// them as independent is safe.
Bounds bound_overlap(const Sketch& a, const Sketch& b, double confidence) {
  const double tail = tail_probability(confidence);
  const ExtendedDouble estimate = estimate_overlap(a, b);
  if (a.empty() || b.empty() || (a.exact() && b.exact())) return Bounds::exactly(estimate);

  const Bounds of_a = bound_sum(a, confidence);
  const Bounds of_b = bound_sum(b, confidence);
  const bool swap = of_b.estimate < of_a.estimate;
  const Bounds& own = swap ? of_b : of_a;
  const Bounds excess = bound_difference(swap ? b : a, swap ? a : b, ClippedPair::kExcessOfA, tail);

  const ExtendedDouble zero;
  const ExtendedDouble middle = own.estimate - excess.estimate;
  const ExtendedDouble lower =
      middle - combined(own.estimate - own.lower, excess.upper - excess.estimate);
  const ExtendedDouble upper =
      std::max(middle, zero) + combined(own.upper - own.estimate, excess.estimate - excess.lower);
  return {estimate, std::clamp(lower, zero, estimate),
          std::max(std::min({upper, of_a.upper, of_b.upper}), estimate), false};
}

double estimate_similarity(const Sketch& a, const Sketch& b) {
  const Overlap overlap = overlap_of(a, b);
  return overlap.either.is_zero() ? 1 : (overlap.shared / overlap.either).to_double();
}

}  // namespace msketch::max
