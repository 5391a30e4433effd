#pragma once

#include "core/math/extended_double.hpp"
#include "core/math/stats.hpp"
#include "core/max/sketch.hpp"

namespace msketch::max {

// A part of a sketch's sum: the total of share * peak^alpha over some keys.
//
// A sampled key stands for exactly the cutoff, and a share is at most 1. So the sketch knows the
// most that a missed key would have added, and the interval holds for any data.
class Subtotal {
 public:
  // Refuses an inexact sketch that has no sample. The sketch must outlive this object.
  Subtotal(Host& host, const Sketch& sketch);

  // Ignores a key that the sketch does not list. A repeated key counts once, at its largest share.
  void add(const Key& key, double share);

  Bounded<ExtendedDouble> bounds(double confidence);

 private:
  ExtendedDouble most_unlisted(double tail) const;

  const Sketch& sketch_;
  Entries shares_;
};

}  // namespace msketch::max
