// SQL functions that list a sketch's sample, and bound a total over part of it.
#include "core/max/sample.hpp"

#include <array>
#include <new>
#include <optional>
#include <string>

#include "core/max/estimate/subset.hpp"
#include "core/max/estimate/subtotal.hpp"
#include "pg/aggregate/aggregate.hpp"
#include "pg/keys/key_datum.hpp"
#include "pg/max/type.hpp"
#include "pg/server/array_reader.hpp"
#include "pg/server/rows.hpp"

extern "C" {
#include "executor/executor.h"
}

namespace msketch::pg {
namespace {

Datum sample(Call call) {
  const auto cached = cached_maxsketch(call, 0);
  const max::Sketch& sketch = *cached;
  const max::SampleList list(sketch);
  return return_rows(call, list.size(), [&](std::size_t i) -> Row {
    return {key_text_datum(list.key(i)), list.value(i), list.weight(i), sketch.exact()};
  });
}

Datum subtotal_bounds(Call call) {
  enum Argument : std::uint8_t { kSketch, kKeys, kShares, kConfidence };
  const double confidence = call.float8(kConfidence, "confidence");
  if (call.is_null(kSketch)) return call.return_null();
  const auto sketch = cached_maxsketch(call, kSketch);
  max::Subtotal total(call_host(), *sketch);
  // array_agg gives NULL for no rows, and a subset with no listed key still has a ceiling.
  if (call.is_null(kKeys)) return bounds_datum(call, total.bounds(confidence));

  check_collation(call.fcinfo->fncollation);
  ArrayReader keys(call.datum(kKeys));
  std::optional<ArrayReader> shares;
  if (!call.is_null(kShares)) shares.emplace(call.datum(kShares));
  if (shares && shares->size() != keys.size()) {
    throw Error(ErrorKind::invalid_parameter, "keys and shares must have the same length, not " +
                                                  std::to_string(keys.size()) + " and " +
                                                  std::to_string(shares->size()));
  }
  for (std::size_t i = 0; i < keys.size(); ++i) {
    call_host().poll();
    const double share = !shares ? 1 : shares->is_null(i) ? 0 : shares->take_number<double>();
    if (keys.is_null(i)) continue;
    KeySpace space;
    total.add(listed_key(PointerGetDatum(keys.take_varlena()), sketch->key_type(), space), share);
  }
  return bounds_datum(call, total.bounds(confidence));
}

using SampledRow = max::SubsetTotal::Row;

// An outer join gives a row of NULLs for no row, so a NULL field makes the whole row NULL.
std::optional<SampledRow> sampled_argument(Call call, int index) {
  if (call.is_null(index)) return std::nullopt;
  constexpr AttrNumber kValueColumn = 2;
  std::array<NullableDatum, 3> fields{};
  call_server([&] {
    HeapTupleHeader row = DatumGetHeapTupleHeader(call.datum(index));
    AttrNumber column = kValueColumn;
    for (NullableDatum& field : fields)
      field.value = GetAttributeByNum(row, column++, &field.isnull);
  });
  const auto& [value, weight, exact] = fields;
  if (value.isnull || weight.isnull || exact.isnull) return std::nullopt;
  return SampledRow{std::bit_cast<double>(value.value), std::bit_cast<double>(weight.value),
                    DatumGetBool(exact.value)};
}

struct SubsetState {
  max::SubsetTotal total;
  double confidence;
};

// Serves all three forms of the aggregate, whose last two arguments are optional.
Datum subset_step(Call call) {
  enum Argument : std::uint8_t { kState, kSampled, kIncluded, kQuantity, kConfidence };
  const int count = call.fcinfo->nargs;
  const double confidence = count > kConfidence ? call.float8(kConfidence, "confidence") : 0.95;
  check_fraction("confidence", confidence);
  const std::optional<SampledRow> row = sampled_argument(call, kSampled);
  if (!row) return call.return_argument(kState);

  auto* state = pointer_to<SubsetState>(call.datum(kState));
  if (call.is_null(kState)) {
    ContextHost host(aggregate_context(call));
    state =
        new (host.allocate(sizeof(SubsetState), alignof(SubsetState))) SubsetState{{}, confidence};
  }
  if (state->confidence != confidence) {
    throw Error(ErrorKind::invalid_parameter,
                "confidence must be the same in every row of a group");
  }
  const double quantity = count <= kQuantity        ? row->value
                          : call.is_null(kQuantity) ? 0
                                                    : call.float8(kQuantity);
  const bool included = !call.is_null(kIncluded) && DatumGetBool(call.datum(kIncluded));
  state->total.add(*row, quantity, included);
  return PointerGetDatum(state);
}

Datum subset_final(Call call) {
  const auto* const state = pointer_to<SubsetState>(call.datum(0));
  return record_datum(call, state->total.bounds(state->confidence));
}

}  // namespace

MSKETCH_FUNCTION(maxsketch_sample, sample)
MSKETCH_FUNCTION(maxsketch_subtotal_bounds, subtotal_bounds)
MSKETCH_FUNCTION(maxsketch_subset_step, subset_step)
MSKETCH_FUNCTION(maxsketch_subset_final, subset_final)

}  // namespace msketch::pg
