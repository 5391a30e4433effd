#include "core/max/compare/clipped_pair.hpp"

#include <algorithm>
#include <cmath>

namespace msketch::max {

ClippedPair::ClippedPair(const Sketch& a, const Sketch& b, double threshold)
    : params_(a.params),
      a_{registers_clipped_at(a, threshold)},
      b_{registers_clipped_at(b, threshold)},
      union_{Registers(a.host(), a_.registers)} {
  union_.registers.absorb(params_, b_.registers);
  for (Side* const side : {&a_, &b_, &union_}) {
    side->fit = fit_weight(params_, side->registers, censoring_of(*side));
    side->weight = in_union_unit(*side, side->fit.weight);
  }
}

Censoring ClippedPair::censoring_of(const Side& side) const {
  if (!params_.dense()) return {};
  const Registers& both = union_.registers;
  return {.ceiling = both.ceiling() + side.registers.scale() - both.scale()};
}

double ClippedPair::in_union_unit(const Side& side, double weight) const {
  return std::ldexp(weight, side.registers.scale() - union_.registers.scale());
}

double ClippedPair::weight(Difference difference) const {
  return std::max((difference.lacked_by_a ? union_.weight - a_.weight : 0) +
                      (difference.lacked_by_b ? union_.weight - b_.weight : 0),
                  0.0);
}

// The overlap is the smaller signal, less the part of it that the larger lacks.
ExtendedDouble ClippedPair::overlap() const {
  // Below the union's ceiling a far smaller signal has hardly any points, so it keeps its own.
  const auto own_weight = [&](const Side& side) {
    return params_.dense() ? in_union_unit(side, fit_weight(params_, side.registers).weight)
                           : side.weight;
  };
  const double smaller = std::min(own_weight(a_), own_weight(b_));
  const double lacked_by_larger = std::max(union_.weight - std::max(a_.weight, b_.weight), 0.0);
  return scaled(std::max(smaller - lacked_by_larger, 0.0));
}

// The registers are independent, so their squared influences add up.
double ClippedPair::variance(Difference difference) const {
  Buffer<double> influences(a_.registers.host(), params_.k());
  std::fill(influences.begin(), influences.end(), 0);
  const auto add = [&](const Side& side, double times) {
    add_influences(params_, side.registers, censoring_of(side), side.fit, times * side.weight,
                   influences);
  };
  if (difference.lacked_by_a) add(a_, -1);
  if (difference.lacked_by_b) add(b_, -1);
  add(union_, difference.lacked_by_a && difference.lacked_by_b ? 2 : 1);

  const auto k = static_cast<double>(params_.k());
  const double constant = params_.dense() ? 0 : weight(difference) / k;
  double sum = 0;
  for (const double influence : influences) sum += (influence + constant) * (influence + constant);
  // A variance found from the same few registers as the estimate runs low. Dense ones are never
  // few.
  return params_.dense() ? sum : (1 + 8 / k) * sum;
}

// Few registers differ between nearly equal signals, so the estimate behaves like a small count.
Bounded<ExtendedDouble> ClippedPair::bounds(Difference difference, double tail) const {
  const double estimate = weight(difference);
  // About what one more differing register would add to a distance.
  const double allowance =
      (params_.dense() ? 4 : 2) * union_.weight / static_cast<double>(params_.k());
  const Interval interval = count_like_interval(estimate, variance(difference), allowance, tail);
  return {scaled(estimate), scaled(interval.lower), scaled(interval.upper), false};
}

}  // namespace msketch::max
