#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>

#include "core/keys/hash.hpp"
#include "core/max/build/draft.hpp"
#include "core/max/build/row_filter.hpp"
#include "core/storage/wire.hpp"

namespace msketch::max {

// Gathers rows and sketches into a sketch, in amortised constant time a row.
//
// Rows that pass the filter are only appended to the draft's list. When that is full its keys are
// deduplicated, and if it is still crowded it is settled: all go through the batch fill, and only
// the head and the sample stay.
//
// While many rows pass, a branch on each would mispredict. So rows with number keys are at first
// all appended, and filtered in vector code when the list is full. Once few pass, the branch is
// quicker. Arrays of numbers always take the vector code.
class Builder {
 public:
  Builder(Host& host, const Params& params) : Builder(Sketch(host, params)) {}
  explicit Builder(Sketch sketch);
  Builder(Host& host, const Builder& other);

  const Params& params() const { return draft_.params; }
  KeyType key_type() const { return draft_.keys.type(); }
  // If so, the sketch is inexact. If not, it may be either.
  bool has_registers() const { return draft_.registers.threshold() > 0; }

  [[gnu::always_inline]] void add(const Key& key, double value) {
    if (!try_add(key, value)) add_slowly(key, value);
  }

  // The part of add that neither allocates nor throws. If it returns false, nothing has changed.
  [[gnu::always_inline]] bool try_add(const Key& key, double value) {
    if (key.type != key_type() || key.bytes.size() > kMaxKeyBytes) [[unlikely]]
      return false;
    if (filter_.covers(value) || ties_outside_head(key, value)) {
      if (filter_.dismisses(hasher_(key), value)) return true;
    } else if (!is_positive_finite(value)) [[unlikely]] {
      return false;
    }
    if (!draft_.keys.has_room(key)) [[unlikely]]
      return false;
    // When many groups take turns, the end of the list is seldom in the cache.
    __builtin_prefetch(reinterpret_cast<const char*>(draft_.keys.end()) + 64, 1);
    draft_.keys.append(key, value);
    return true;
  }

  // As add for each pair.
  void add_numbers(KeyType type, std::span<const std::int64_t> keys,
                   std::span<const double> values);

  void merge(const Sketch& other);
  void merge(const Builder& other);

  // Leaves the builder as it is.
  Sketch finish(Host& host) const;
  Sketch finish() &&;

 private:
  // Whether a row at the threshold ranks too low for the head. filter_numbers tests numbers.
  [[gnu::always_inline]] bool ties_outside_head(const Key& key, double value) const {
    return !is_number(key.type) && value == tie_value_ && key.bytes >= view(tie_key_);
  }

  void add_slowly(const Key& key, double value);
  void add_all(const Entries& entries);
  void add_to_sample(const Entries& entries);
  void absorb(KeyType type, const Registers& registers, SplitDouble cutoff);
  void renew_filter();
  void filter_numbers();
  void make_room(const Key& key);
  void settle();

  RowFilter filter_;  // for single rows; it covers nothing while they are all appended
  KeyHasher hasher_;
  // The best entry left out of the head when it was last settled. NaN equals no value.
  double tie_value_ = std::numeric_limits<double>::quiet_NaN();
  Draft draft_;
  // A number is held here too, as its 8 bytes, which keeps a group's state within 256 bytes.
  Bytes tie_key_;
};

}  // namespace msketch::max
