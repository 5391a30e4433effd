#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "core/max/build/draft.hpp"
#include "core/max/build/row_filter.hpp"

namespace msketch::max {

// Gathers rows and sketches into a sketch, in amortised constant time a row.
//
// Rows that pass the filter are only appended to the draft's list. When that is full its keys are
// deduplicated, and if it is still crowded it is settled: all go through the batch fill, and only
// the head and the sample stay.
class Builder {
 public:
  Builder(Host& host, const Params& params) : Builder(Sketch(host, params)) {}
  explicit Builder(Sketch sketch);
  Builder(Host& host, const Builder& other)
      : filter_(host, other.filter_), draft_(host, other.draft_) {}

  const Params& params() const { return draft_.params; }
  KeyType key_type() const { return draft_.keys.type(); }
  // If so, the sketch is inexact. If not, it may be either.
  bool has_registers() const { return draft_.registers.threshold() > 0; }
  // What a copy would take.
  std::size_t held_bytes() const {
    return draft_.keys.size() * sizeof(Entry) + draft_.keys.key_bytes() + draft_.registers.bytes();
  }

  [[gnu::always_inline]] void add(const Key& key, double value) {
    if (!try_add(key, value)) add_slowly(key, value);
  }

  // The part of add that neither allocates nor throws. If it returns false, nothing has changed.
  [[gnu::always_inline]] bool try_add(const Key& key, double value) {
    if (key.type != key_type() || key.bytes.size() > kMaxKeyBytes) [[unlikely]]
      return false;
    if (filter_.mode() == RowFilter::Mode::row_by_row && filter_.judges(key, value)) {
      if (filter_.dismisses(key, value)) return true;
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
  void add_slowly(const Key& key, double value);
  void add_all(const Entries& entries);
  void add_to_sample(const Entries& entries);
  void absorb(KeyType type, const Registers& registers, SplitDouble cutoff);
  void make_room(const Key& key);
  void settle();

  RowFilter filter_;
  Draft draft_;
};

}  // namespace msketch::max
