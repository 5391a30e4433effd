#include "pg/keys/json_key/spelling.hpp"

#include <array>
#include <bit>
#include <string_view>

#include "pg/keys/key_datum.hpp"
#include "pg/server/guard.hpp"
#include "pg/server/json.hpp"

extern "C" {
#include "catalog/pg_type.h"
#include "utils/builtins.h"
#include "utils/datetime.h"
#include "utils/numeric.h"
#include "utils/timestamp.h"
}

namespace msketch::pg {
namespace {

void spell_boolean(std::string& json, Datum value) {
  json += DatumGetBool(value) ? "true" : "false";
}

template <class Integer>
void spell_integer(std::string& json, Datum value) {
  json += std::to_string(static_cast<Integer>(value));
}

// The server compares a float4 with any other number by widening it, so that is its value.
void spell_float4(std::string& json, Datum value) {
  append_json_number(json, DatumGetFloat4(value));
}

void spell_float8(std::string& json, Datum value) {
  append_json_number(json, std::bit_cast<double>(value));
}

void spell_numeric(std::string& json, Datum value) {
  char* const text = call_server([&] { return numeric_normalize(DatumGetNumeric(value)); });
  const std::string_view number = text;
  if (number == "NaN" || number.ends_with("Infinity")) {
    append_json_string(json, number);
  } else {
    json += number;
  }
  // One of a few bytes can print as thousands of zeros, and an array can hold many.
  pfree(text);
}

void spell_literal(std::string& json, Datum value) {
  const std::string_view text = pointer_to<char>(value);
  check_key_size_before_recoding(text.size());
  append_json_string(json, text);
}

void spell_text(std::string& json, Datum value) {
  append_json_string(json, varlena_bytes(value, check_key_size_before_recoding));
}

// As the sketches list a key of that type.
template <KeyType type>
void spell_key(std::string& json, Datum value) {
  KeySpace space;
  append_json_string(json, inline_bytes(key_text_datum(key_of(value, type, space))));
}

void spell_macaddr(std::string& json, Datum value) {
  append_json_string(
      json, call_server([&] { return DatumGetCString(DirectFunctionCall1(macaddr_out, value)); }));
}

// ISO 8601, with `zone` after the time of day. A timestamptz counts from UTC.
void append_time(std::string& json, Timestamp time, std::string_view zone) {
  if (TIMESTAMP_NOT_FINITE(time)) {
    return append_json_string(json, TIMESTAMP_IS_NOBEGIN(time) ? "-infinity" : "infinity");
  }
  pg_tm parts{};
  fsec_t microseconds = 0;
  if (timestamp2tm(time, nullptr, &parts, &microseconds, nullptr, nullptr) != 0) {
    throw Error(ErrorKind::out_of_range, "timestamp out of range");
  }
  std::array<char, MAXDATELEN + 1> buffer{};
  EncodeDateTime(&parts, microseconds, false, 0, nullptr, USE_XSD_DATES, buffer.data());
  std::string text = buffer.data();
  text.insert(text.ends_with(" BC") ? text.size() - 3 : text.size(), zone);
  append_json_string(json, text);
}

// A timestamp at midnight equals its date, and so is spelled as that.
void spell_timestamp(std::string& json, Datum value) {
  const Timestamp time = DatumGetTimestamp(value);
  if (time % USECS_PER_DAY != 0) return append_time(json, time, "");
  spell_key<KeyType::date>(json, Int32GetDatum(static_cast<int32>(time / USECS_PER_DAY)));
}

void spell_timestamptz(std::string& json, Datum value) {
  append_time(json, DatumGetTimestampTz(value), "Z");
}

struct Spelling {
  Oid type;
  Speller spell;
};

constexpr std::array<Spelling, 16> kSpellings = {{
    {BOOLOID, spell_boolean},
    {INT2OID, spell_integer<int16>},
    {INT4OID, spell_integer<int32>},
    {INT8OID, spell_integer<int64>},
    {FLOAT4OID, spell_float4},
    {FLOAT8OID, spell_float8},
    {NUMERICOID, spell_numeric},
    {UNKNOWNOID, spell_literal},
    {TEXTOID, spell_text},
    {UUIDOID, spell_key<KeyType::uuid>},
    {INETOID, spell_key<KeyType::inet>},
    {DATEOID, spell_key<KeyType::date>},
    {BYTEAOID, spell_key<KeyType::bytea>},
    {MACADDROID, spell_macaddr},
    {TIMESTAMPOID, spell_timestamp},
    {TIMESTAMPTZOID, spell_timestamptz},
}};

}  // namespace

Speller speller_of(Oid type) {
  for (const Spelling& spelling : kSpellings) {
    if (spelling.type == type) return spelling.spell;
  }
  return nullptr;
}

}  // namespace msketch::pg
