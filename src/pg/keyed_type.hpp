// What the types with keys have in common, aggregates aside.
//
// Beyond what pg/stored_type.hpp asks, the type gives kNullHint and row_value(Call, index).
// with_row(Value, key, value) is found in the value's namespace.
#pragma once

#include "pg/key_datum.hpp"
#include "pg/stored_type.hpp"

namespace msketch::pg {

// <type>_add(sketch, key, value)
template <class Type>
Datum add_row(Call call, KeyType key_type) {
  if (call.is_null(0)) {
    throw Error(ErrorKind::invalid_parameter, "sketch must not be NULL", Type::kNullHint);
  }
  if (call.is_null(1) || call.is_null(2)) return call.datum(0);
  KeySpace space;
  const Key key = key_argument(call, 1, key_type, space);
  return stored_datum(with_row(stored_argument<Type>(call, 0), key, Type::row_value(call, 2)));
}

}  // namespace msketch::pg
