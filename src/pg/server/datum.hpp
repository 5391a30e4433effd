// Conversions between C++ values and datums, keys aside.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "pg/server/server.hpp"

namespace msketch::pg {

inline Datum to_datum(bool value) { return BoolGetDatum(value); }
inline Datum to_datum(std::int64_t value) { return Int64GetDatum(value); }
inline Datum to_datum(double value) { return std::bit_cast<Datum>(value); }

// Use this in place of DatumGetPointer, whose type differs between versions of the server.
template <class T>
T* pointer_to(Datum datum) {
  return reinterpret_cast<T*>(DatumGetPointer(datum));
}

// A bytea, a text in the server's encoding, or a value of one of our types.
Datum varlena_datum(std::string_view bytes);

Datum float8_array_datum(std::span<const double> values);

// Whether a varlena's bytes can be read where they lie.
[[gnu::always_inline]] inline bool is_inline(Datum datum) {
  const char* const pointer = pointer_to<char>(datum);
  return !VARATT_IS_EXTERNAL(pointer) && !VARATT_IS_COMPRESSED(pointer);
}

// Needs is_inline(datum).
[[gnu::always_inline]] inline std::string_view inline_bytes(Datum datum) {
  char* const pointer = pointer_to<char>(datum);
  return {VARDATA_ANY(pointer), VARSIZE_ANY_EXHDR(pointer)};
}

// At least the first `count` bytes of a varlena, or all that it has. The rest is not fetched.
std::string_view varlena_start(Datum datum, std::size_t count);

// Fetches and decompresses a varlena if need be, but lets check_size refuse it first.
std::string_view varlena_bytes(Datum datum, void (*check_size)(std::size_t));

}  // namespace msketch::pg
