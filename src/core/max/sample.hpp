// The priority sample of Duffield, Lund and Thorup, with each key's hash as its random number. So
// sketches with one seed pick the same keys, and merge without loss. Frozen by docs/format.md.
#pragma once

#include <algorithm>
#include <compare>
#include <cstddef>
#include <cstdint>

#include "core/keys/hash.hpp"
#include "core/max/entries.hpp"
#include "core/max/registers/poisson_process.hpp"
#include "core/max/sketch.hpp"

namespace msketch::max {

// A key's priority is its weight over the uniform number in its hash. Calls visit(weight, uniform,
// index) for each key.
template <class Visit>
void each_weight_and_uniform(const Params& params, const Entries& keys, Visit visit) {
  const KeyHasher hasher(params.seed);
  Buffer<double> uniforms(keys.host(), keys.size());
  Pacer pacer(keys.host());
  // Hashing has a loop of its own, because the CPU overlaps short steps better than long ones.
  keys.with_keys([&](auto key_of) {
    double* next = uniforms.data();
    pacer.each(std::span(keys),
               [&](const Entry& entry) { *next++ = uniform_of(hasher(key_of(entry))); });
  });
  std::uint32_t index = 0;
  pacer.each(std::span(keys),
             [&, alpha = params.alpha, each = uniforms.data()](const Entry& entry) {
               visit(monotone_power(entry.value, alpha), each[index], index);
               ++index;
             });
}

// Calls visit(order, index) for each key, with the order of its priority against the cutoff.
template <class Visit>
void each_against_cutoff(const Params& params, const Entries& keys, SplitDouble cutoff,
                         Visit visit) {
  each_weight_and_uniform(
      params, keys, [&, cutoff](SplitDouble weight, double uniform, std::uint32_t index) {
        // The quotient is from 1 to 2^46, so exponents further apart than 64 decide alone.
        const auto lead =
            std::clamp<std::int64_t>(std::int64_t{weight.exponent} - cutoff.exponent, -64, 64);
        const double priority = weight.mantissa * two_to(static_cast<int>(lead)) / uniform;
        visit(bits_of(priority) <=> bits_of(cutoff.mantissa), index);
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
