#pragma once

#include <span>
#include <string>
#include <vector>

#include "core/sum/builder.hpp"
#include "core/sum/codec.hpp"
#include "test/support/keys.hpp"

namespace msketch::test {

struct SumRow {
  OwnedKey key;
  sum::Count value;
};

using SumRows = std::vector<SumRow>;

// Keys `first` to `first + count - 1`, with value(index).
template <class Value>
SumRows sum_rows(KeyType type, std::uint32_t first, std::uint32_t count, Value value) {
  SumRows rows;
  for (std::uint32_t i = first; i < first + count; ++i) {
    rows.push_back({nth_key(type, i), static_cast<sum::Count>(value(i))});
  }
  return rows;
}

inline OwnedKey number_key(std::int64_t number) { return {KeyType::bigint, number, ""}; }

inline sum::Sketch sketch_of(Host& host, const sum::Params& params, std::span<const SumRow> rows) {
  sum::Builder builder(host, params);
  for (const SumRow& row : rows) {
    if (!builder.try_add(row.key.view(), row.value)) builder.add(row.key.view(), row.value);
  }
  return builder.finish(host);
}

inline sum::Sketch copy_of(const sum::Sketch& sketch) { return {sketch.host(), sketch}; }

inline std::string bytes_of(const sum::Sketch& sketch) {
  return std::string(view(sum::encode(sketch)));
}

}  // namespace msketch::test
