#include "pg/server/datum.hpp"

#include <algorithm>

#include "core/base/buffer.hpp"
#include "pg/server/guard.hpp"
#include "pg/server/memory.hpp"

extern "C" {
#include "access/detoast.h"
#include "catalog/pg_type.h"
#include "utils/array.h"
}

namespace msketch::pg {

Datum varlena_datum(std::string_view bytes) {
  const std::size_t size = VARHDRSZ + bytes.size();
  auto* const varlena = static_cast<char*>(call_host().allocate(size, alignof(int32)));
  SET_VARSIZE(varlena, size);
  copy_with_polls<char>(call_host(), bytes, VARDATA(varlena));
  return PointerGetDatum(varlena);
}

Datum float8_array_datum(std::span<const double> values) {
  auto* const datums =
      static_cast<Datum*>(call_host().allocate(values.size_bytes(), alignof(Datum)));
  std::transform(values.begin(), values.end(), datums, [](double x) { return to_datum(x); });
  return call_server([&] {
    return PointerGetDatum(construct_array(datums, static_cast<int>(values.size()), FLOAT8OID,
                                           sizeof(float8), true, TYPALIGN_DOUBLE));
  });
}

std::string_view varlena_start(Datum datum, std::size_t count) {
  if (is_inline(datum)) return inline_bytes(datum);
  return inline_bytes(call_server([&] {
    return PointerGetDatum(PG_DETOAST_DATUM_SLICE(datum, 0, static_cast<int32>(count)));
  }));
}

std::string_view varlena_bytes(Datum datum, void (*check_size)(std::size_t)) {
  if (!is_inline(datum)) {
    check_size(toast_raw_datum_size(datum) - VARHDRSZ);
    datum = call_server([&] { return PointerGetDatum(PG_DETOAST_DATUM_PACKED(datum)); });
  }
  const std::string_view bytes = inline_bytes(datum);
  check_size(bytes.size());
  return bytes;
}

}  // namespace msketch::pg
