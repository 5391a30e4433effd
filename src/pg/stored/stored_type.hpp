// What every stored type has in common: its ways in and out, and the union of two values.
#pragma once

#include <concepts>
#include <string_view>

#include "core/base/builder.hpp"
#include "core/base/error.hpp"
#include "pg/server/call.hpp"
#include "pg/server/guard.hpp"
#include "pg/server/memory.hpp"
#include "pg/stored/hex.hpp"

extern "C" {
#include "lib/stringinfo.h"
}

namespace msketch::pg {

// A struct that describes an SQL type. Its decode is the one validator of the type's bytes.
template <class Type>
concept StoredType = MergingBuilder<typename Type::Builder> &&
    requires(Host& host, std::string_view bytes, const typename Type::Value& value) {
  { Type::kName } -> std::convertible_to<const char*>;
  { Type::decode(host, bytes) } -> std::same_as<typename Type::Value>;
  { encode(value) } -> std::same_as<Bytes>;
};

template <StoredType Type>
typename Type::Value stored_argument(Call call, int index) {
  return Type::decode(call_host(), call.stored(index));
}

template <class Value>
Datum stored_datum(const Value& value) {
  return varlena_datum(view(encode(value)));
}

template <StoredType Type>
Datum text_input(Call call) {
  const Bytes bytes = from_hex(DatumGetCString(call.datum(0)), Type::kName);
  try {
    Type::decode(call_host(), view(bytes));
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::malformed_bytes) throw;
    throw Error(ErrorKind::malformed_text, error.what(), error.hint());
  }
  return varlena_datum(view(bytes));
}

inline Datum text_output(Call call) { return CStringGetDatum(to_hex(call.stored(0))); }

template <StoredType Type>
Datum binary_input(Call call) {
  auto* const message = reinterpret_cast<StringInfo>(DatumGetPointer(call.datum(0)));
  const std::string_view bytes(message->data + message->cursor,
                               static_cast<std::size_t>(message->len - message->cursor));
  Type::decode(call_host(), bytes);
  message->cursor = message->len;
  return varlena_datum(bytes);
}

template <StoredType Type>
Datum bytea_input(Call call) {
  const std::string_view bytes = call.stored(0);
  Type::decode(call_host(), bytes);
  return varlena_datum(bytes);
}

// A NULL side is skipped.
template <StoredType Type>
Datum union_of(Call call) {
  if (call.is_null(0)) return call.return_argument(1);
  if (call.is_null(1)) return call.return_argument(0);
  constexpr Unite<typename Type::Builder> unite;
  return stored_datum(unite(stored_argument<Type>(call, 0), stored_argument<Type>(call, 1)));
}

}  // namespace msketch::pg

// The C symbols that the install script names.
#define MSKETCH_STORED_TYPE(name, Type)                            \
  MSKETCH_FUNCTION(name##_in, ::msketch::pg::text_input<Type>)     \
  MSKETCH_FUNCTION(name##_out, ::msketch::pg::text_output)         \
  MSKETCH_FUNCTION(name##_recv, ::msketch::pg::binary_input<Type>) \
  MSKETCH_FUNCTION(name##_from_bytea, ::msketch::pg::bytea_input<Type>)
