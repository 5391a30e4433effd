#pragma once

#include <array>

#include "core/math/extended_double.hpp"
#include "core/math/stats.hpp"
#include "core/max/estimate/likelihood.hpp"
#include "core/max/sketch.hpp"

namespace msketch::max {

// How two signals, neither empty, compare once both are clipped at one threshold.
//
// Each answer is a difference between the weights of a, b and their union. They are fitted under
// one threshold, and one ceiling, so that the errors of the registers that they share cancel.
class ClippedPair {
 public:
  // What the union has and a side lacks. Each counts 0 or 1 times.
  struct Difference {
    bool lacked_by_a;
    bool lacked_by_b;
  };
  static constexpr Difference kDistance = {true, true};
  static constexpr Difference kExcessOfA = {false, true};

  ClippedPair(const Sketch& a, const Sketch& b, double threshold);

  ExtendedDouble estimate(Difference difference) const { return scaled(weight(difference)); }
  Bounded<ExtendedDouble> bounds(Difference difference, double tail) const;
  ExtendedDouble overlap() const;

 private:
  struct Side {
    Registers registers;
    Censoring censoring{};
    Likelihood fit{};
    double weight = 0;  // in the union's unit
  };

  ExtendedDouble scaled(double weight) const {
    return ExtendedDouble(weight, union_.registers.scale());
  }

  double in_union_unit(const Side& side, double weight) const;
  double weight(Difference difference) const;
  double variance(Difference difference) const;

  Side a_;
  Side b_;
  Side union_;
};

}  // namespace msketch::max
