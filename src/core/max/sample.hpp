// The priority sample of Duffield, Lund and Thorup, with each key's hash as its random number. So
// sketches with one seed pick the same keys, and merge without loss. Frozen by docs/format.md.
#pragma once

#include <cstddef>
#include <cstdint>

#include "core/keys/hash.hpp"
#include "core/max/entries.hpp"
#include "core/max/registers/poisson_process.hpp"
#include "core/max/sketch.hpp"

namespace msketch::max {

// Calls visit(priority, index) for each key. A priority is the key's weight over the uniform number
// in its hash.
template <class Visit>
void each_priority(const Params& params, const Entries& keys, Visit visit) {
  const KeyHasher hasher(params.seed);
  keys.with_keys([&](auto key_of) {
    std::uint32_t index = 0;
    Pacer(keys.host()).each(std::span(keys), [&](const Entry& entry) {
      const SplitDouble weight = monotone_power(entry.value, params.alpha);
      const SplitDouble ratio = split(weight.mantissa / uniform_of(hasher(key_of(entry))));
      visit(SplitDouble{ratio.mantissa, ratio.exponent + weight.exponent}, index++);
    });
  });
}

// `keys` are distinct, and the first `top` are the head. Drops the others, but for those among the
// `sample` keys of highest priority, and raises the cutoff to the next priority.
void keep_head_and_sample(const Params& params, Entries& keys, SplitDouble& cutoff);

// Whether the sketch's sample and cutoff are those that its stored keys imply.
bool has_consistent_sample(const Sketch& sketch);

// Refuses an inexact sketch that has no sample.
void check_has_sample(const Sketch& sketch);

// The keys of the head and the sample, by rank. Summing any quantity of a key, times its weight
// here, estimates that quantity's sum over all keys without bias.
class SampleList {
 public:
  // Refuses an inexact sketch that has no sample.
  explicit SampleList(const Sketch& sketch);

  std::size_t size() const { return keys_.size(); }
  Key key(std::size_t rank) const { return keys_.key(keys_[rank]); }
  double value(std::size_t rank) const { return keys_[rank].value; }
  // The inverse of the key's chance of being listed.
  double weight(std::size_t rank) const;

 private:
  Entries keys_;
  std::size_t head_size_;
  double alpha_;
  SplitDouble cutoff_;
};

}  // namespace msketch::max
