// The SQL function that gives a maxsketch's signature, as a bit string.
#include "core/max/compare/signature.hpp"

#include <algorithm>
#include <optional>

#include "pg/max/type.hpp"
#include "pg/server/memory.hpp"

extern "C" {
#include "utils/varbit.h"
}

namespace msketch::pg {
namespace {

// The server keeps bits in the same order as the core does.
Datum bit_string_datum(const max::Signature& signature) {
  const std::size_t size = VARBITTOTALLEN(signature.bits);
  auto* const string = static_cast<VarBit*>(call_host().allocate(size, alignof(VarBit)));
  SET_VARSIZE(string, size);
  VARBITLEN(string) = static_cast<int32>(signature.bits);
  std::copy(signature.bytes.begin(), signature.bytes.end(), VARBITS(string));
  return PointerGetDatum(string);
}

Datum signature(Call call) {
  if (call.is_null(0)) return call.return_null();
  const auto bits = call.is_null(1) ? std::nullopt : std::optional(DatumGetInt32(call.datum(1)));
  return bit_string_datum(max::signature_of(*cached_maxsketch(call, 0), bits));
}

}  // namespace

MSKETCH_FUNCTION(maxsketch_signature, signature)

}  // namespace msketch::pg
