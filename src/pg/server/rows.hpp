// Results with several columns: one record, or a set of rows.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <initializer_list>
#include <optional>

#include "core/math/extended_double.hpp"
#include "core/math/stats.hpp"
#include "pg/server/call.hpp"

namespace msketch::pg {

// One column's value. The constructors are implicit so that a row can be a braced list.
struct Field {
  Field(std::nullopt_t /*null*/) {}
  Field(Datum value) : datum(value), is_null(false) {}
  Field(bool value) : Field(to_datum(value)) {}
  Field(std::int64_t value) : Field(to_datum(value)) {}
  Field(double value) : Field(to_datum(value)) {}
  template <class T>
  Field(const std::optional<T>& value) : Field(value ? Field(*value) : Field(std::nullopt)) {}

  Datum datum = 0;
  bool is_null = true;
};

// The type's SQL name, or NULL for an empty sketch.
inline Field key_type_field(KeyType type) {
  return type == KeyType::none ? Field(std::nullopt) : Field(varlena_datum(name_of(type)));
}

// The fields follow the function's OUT parameters.
struct Row {
  static constexpr std::size_t kMostFields = 12;

  Row(std::initializer_list<Field> fields);

  std::array<Datum, kMostFields> datums{};
  std::array<bool, kMostFields> nulls{};
  int size = 0;
};

Datum record_datum(Call call, Row row);

template <class Number>
Datum record_datum(Call call, const Bounded<Number>& bounds) {
  return record_datum(call, {bounds.estimate, bounds.lower, bounds.upper, bounds.exact});
}

// A lower bound that rounds to 0 is still a bound.
inline Datum bounds_datum(Call call, const Bounded<ExtendedDouble>& bounds) {
  return record_datum(call, {bounds.estimate.to_result(), bounds.lower.to_double(),
                             bounds.upper.to_result(), bounds.exact});
}

// Returns rows 0 to count - 1 from a set-returning function. They spill to disk beyond work_mem,
// and what make_row allocates is freed after each.
Datum return_rows(Call call, std::size_t count, const std::function<Row(std::size_t)>& make_row);

inline Datum return_no_rows(Call call) { return return_rows(call, 0, {}); }

}  // namespace msketch::pg
