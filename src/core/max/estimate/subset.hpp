#pragma once

#include "core/math/extended_double.hpp"
#include "core/math/stats.hpp"

namespace msketch::max {

// The total of a quantity over a subset of the keys, from all the rows of one SampleList.
class SubsetTotal {
 public:
  // `exact` is that of the sketch. Rows that are not included count too: they tell how much a key
  // that the sample missed could add.
  void add(double quantity, double weight, bool included, bool exact);

  Bounded<ExtendedDouble> bounds(double confidence) const;

 private:
  // Of the included rows of weight 1.
  ExtendedDouble certain_;

  // Of the included rows of a greater weight.
  ExtendedDouble seen_;  // their quantities, unweighted
  ExtendedDouble estimate_;
  ExtendedDouble variance_;

  // Of all rows.
  ExtendedDouble largest_estimate_;  // among those of a weight above 1
  double least_quantity_ = 0;        // among the positive ones
  bool exact_ = true;
};

}  // namespace msketch::max
