#include "core/max/compare/clipped_pair.hpp"

#include <algorithm>
#include <cmath>

namespace msketch::max {
namespace {

// How the error of a difference depends on the format. docs/internals.md gives the reasons.
struct ErrorModel {
  double constant_influence;  // what add_influences leaves out, in units of the estimate / k
  double few_registers;       // a variance found from k registers runs low by this many parts in k
  double one_differing;       // what a differing register adds, in units of the union's weight / k
};

ErrorModel error_model(CellGrid grid) {
  return grid.dense() ? ErrorModel{0, 0, 4} : ErrorModel{1, 8, 2};
}

}  // namespace

ClippedPair::ClippedPair(const Sketch& a, const Sketch& b, double threshold)
    : a_{registers_clipped_at(a, threshold)},
      b_{registers_clipped_at(b, threshold)},
      union_{Registers(a.host(), a_.registers)} {
  union_.registers.absorb(b_.registers);
  for (Side* const side : {&a_, &b_, &union_}) {
    side->censoring.ceiling = union_.registers.ceiling_for(side->registers);
    side->fit = fit_weight(side->registers, side->censoring);
    side->weight = in_union_unit(*side, side->fit.weight);
  }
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
    return side.censoring.ceiling ? in_union_unit(side, fit_weight(side.registers).weight)
                                  : side.weight;
  };
  const double smaller = std::min(own_weight(a_), own_weight(b_));
  const double lacked_by_larger = std::max(union_.weight - std::max(a_.weight, b_.weight), 0.0);
  return scaled(std::max(smaller - lacked_by_larger, 0.0));
}

// The registers are independent, so their squared influences add up.
double ClippedPair::variance(Difference difference) const {
  const CellGrid grid = union_.registers.grid();
  Buffer<double> influences(a_.registers.host(), grid.k());
  std::fill(influences.begin(), influences.end(), 0);
  const auto add = [&](const Side& side, double times) {
    add_influences(side.registers, side.censoring, side.fit, times * side.weight, influences);
  };
  if (difference.lacked_by_a) add(a_, -1);
  if (difference.lacked_by_b) add(b_, -1);
  add(union_, difference.lacked_by_a && difference.lacked_by_b ? 2 : 1);

  const auto k = static_cast<double>(grid.k());
  const ErrorModel model = error_model(grid);
  const double constant = model.constant_influence * weight(difference) / k;
  double sum = 0;
  for (const double influence : influences) sum += (influence + constant) * (influence + constant);
  return (1 + model.few_registers / k) * sum;
}

// Few registers differ between nearly equal signals, so the estimate behaves like a small count.
Bounded<ExtendedDouble> ClippedPair::bounds(Difference difference, double tail) const {
  const double estimate = weight(difference);
  const CellGrid grid = union_.registers.grid();
  const double allowance =
      error_model(grid).one_differing * union_.weight / static_cast<double>(grid.k());
  const Interval interval = count_like_interval(estimate, variance(difference), allowance, tail);
  return {scaled(estimate), scaled(interval.lower), scaled(interval.upper), false};
}

}  // namespace msketch::max
