#pragma once

#include <optional>

#include "core/math/extended_double.hpp"
#include "core/math/line_fit.hpp"
#include "core/math/stats.hpp"
#include "core/max/estimate/subset_sum.hpp"

namespace msketch::max {

// The total of any quantity over a subset of the keys, from all the rows of one SampleList.
//
// The rows carry neither alpha nor the cutoff, and a quantity has no known limit. So what a missed
// key would have added is judged from the rows, and where they cannot tell, the upper end is
// infinite. Subtotal has the sketch, and needs no such judgement.
class SubsetTotal {
 public:
  struct Row {
    double value;
    double weight;
    bool exact;  // that of the sketch
  };

  // Rows that are not included count too: they tell how much a missed key could add.
  void add(const Row& row, double quantity, bool included);

  // Refuses an estimate beyond the range of double.
  Bounded<double> bounds(double confidence) const;

 private:
  std::optional<ExtendedDouble> allowance() const;

  SubsetSum sum_;

  // Of the rows with a weight above 1 and a positive quantity. A term is the product of those two.
  ExtendedDouble largest_term_;
  double its_log_weight_ = 0;
  LineFit term_by_weight_;   // in logarithms
  LineFit weight_by_value_;  // likewise

  double least_certain_value_ = 0;  // among the rows of weight 1, if there are any
  bool all_ones_ = true;
  bool exact_ = true;
};

}  // namespace msketch::max
