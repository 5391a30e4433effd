// Questions whose answer is a list of keys.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>

#include "core/sum/residual.hpp"
#include "core/sum/sketch.hpp"

namespace msketch::sum {

// Rows in their final order. Each has a `key`, whose name `keys` holds.
template <class Row>
struct Listing {
  Item item(const Row& row) const { return keys.item(row.key); }

  Identity identity;
  Entries keys;
  Buffer<Row> rows;
};

struct Heavy {
  Entry key;
  Estimate sum;
};

// Largest first, of either sign.
Listing<Heavy> list_heavy(Sketch sketch);

struct Change {
  bool exact() const { return before.exact() && after.exact() && change.exact(); }

  std::optional<double> ratio() const {
    if (before.value <= 0) return std::nullopt;
    return static_cast<double>(after.value) / static_cast<double>(before.value);
  }

  Entry key;
  Estimate before;
  Estimate after;
  Estimate change;
};

// The heavy keys of after - before.
Listing<Change> list_changes(Sketch before, Sketch after);

struct Spread {
  Entry key;
  double mean;
  double variance;  // as var_pop, with 0 for a period that lacks the key
};

inline constexpr std::size_t kMostPeriods = 1024;

// The keys that vary most between periods. Sketches are fetched as they are needed, several times
// over, so that few are in memory at once.
Listing<Spread> list_variances(Host& host, std::size_t count,
                               const std::function<Sketch(std::size_t)>& period);

}  // namespace msketch::sum
