#pragma once

#include <span>
#include <string>
#include <vector>

#include "core/max/build/builder.hpp"
#include "core/max/codec/sketch_codec.hpp"
#include "test/support/keys.hpp"

namespace msketch::test {

struct MaxRow {
  OwnedKey key;
  double value;
};

using MaxRows = std::vector<MaxRow>;

// Those of maxsketch_params.
inline max::Params dense_defaults(int sample = 0) {
  return max::Params::make(1, 16384, 64, 0, 0, sample);
}

inline max::Sketch sketch_of(Host& host, const max::Params& params, std::span<const MaxRow> rows) {
  max::Builder builder(host, params);
  for (const MaxRow& row : rows) builder.add(row.key.view(), row.value);
  return builder.finish(host);
}

// Key i, a bigint, has values[i].
inline max::Sketch sketch_of(Host& host, const max::Params& params,
                             const std::vector<double>& values) {
  max::Builder builder(host, params);
  std::int64_t key = 0;
  for (const double value : values) builder.add(Key::of_number(KeyType::bigint, key++), value);
  return builder.finish(host);
}

inline std::string bytes_of(const max::Sketch& sketch) { return std::string(view(encode(sketch))); }

}  // namespace msketch::test
