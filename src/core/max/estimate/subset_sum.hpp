#pragma once

#include "core/math/extended_double.hpp"

namespace msketch::max {

// Adds up a quantity over some of a sample's keys, and gives the ends of an interval for its total
// over all keys like them.
class SubsetSum {
 public:
  // `weight` is the inverse of the key's chance of being listed.
  void add(ExtendedDouble quantity, ExtendedDouble weight);

  // The quantities without their weights. The total is surely no less.
  ExtendedDouble seen() const { return certain_ + seen_; }
  ExtendedDouble estimate() const { return certain_ + estimate_; }
  ExtendedDouble lower(double tail) const;
  // `allowance` is positive, and the most that a key which the sample missed would have added to
  // the estimate. If one would have added more, this end is too low.
  ExtendedDouble upper(ExtendedDouble allowance, double tail) const;

 private:
  // Of the keys of weight 1.
  ExtendedDouble certain_;

  // Of the others.
  ExtendedDouble seen_;
  ExtendedDouble estimate_;
  ExtendedDouble variance_;
};

}  // namespace msketch::max
