// SQL functions that show what a maxsketch holds.
#include "core/max/estimate/frechet.hpp"
#include "core/max/estimate/hill.hpp"
#include "core/max/estimate/lookup.hpp"
#include "pg/keys/key_datum.hpp"
#include "pg/max/type.hpp"
#include "pg/server/rows.hpp"

namespace msketch::pg {
namespace {

Datum return_head(Call call, const max::Sketch& sketch, std::size_t limit) {
  const max::Entries head = max::list_top(sketch, limit);
  return return_rows(call, head.size(), [&](std::size_t i) -> Row {
    return {key_text_datum(head.key(head[i])), head[i].value};
  });
}

Datum top(Call call) {
  const std::size_t limit = call.row_limit(1);
  if (call.is_null(0)) return return_no_rows(call);
  return return_head(call, *cached_maxsketch(call, 0), limit);
}

Datum items(Call call) {
  const auto sketch = cached_maxsketch(call, 0);
  check_exact(
      *sketch, "list every key of",
      "Rebuild it with top above the number of keys, or use maxsketch_top for the largest.");
  return return_head(call, *sketch, sketch->head.size());
}

Datum changes(Call call) {
  const std::size_t limit = call.row_limit(2);
  if (call.is_null(0) || call.is_null(1)) return return_no_rows(call);
  const auto before = cached_maxsketch(call, 0);
  const auto after = cached_maxsketch(call, 1);
  const Buffer<max::Change> list = max::list_changes(*before, *after, limit);
  return return_rows(call, list.size(), [&](std::size_t i) -> Row {
    const max::Change& row = list[i];
    return {key_text_datum(row.key), row.before.known(), row.after.known(), row.change,
            row.before.exact && row.after.exact};
  });
}

Datum registers(Call call) {
  const Buffer<double> values = max::frechet_registers(*cached_maxsketch(call, 0));
  return float8_array_datum(values);
}

Datum hill(Call call) {
  const auto estimates = max::hill_estimates(*cached_maxsketch(call, 0));
  return return_rows(call, estimates.size(), [&](std::size_t i) -> Row {
    return {static_cast<std::int64_t>(i + 1), estimates[i]};
  });
}

Datum info(Call call) {
  const auto cached = cached_maxsketch(call, 0);
  const max::Sketch& sketch = *cached;
  const max::Params& params = sketch.params;
  return record_datum(
      call, {params.alpha, static_cast<std::int64_t>(params.k()), std::int64_t{params.top},
             std::int64_t{params.resolution}, params.seed, key_type_field(sketch.key_type()),
             sketch.exact(), static_cast<std::int64_t>(sketch.head.size()), sketch.threshold()});
}

}  // namespace

MSKETCH_FUNCTION(maxsketch_top, top)
MSKETCH_FUNCTION(maxsketch_items, items)
MSKETCH_FUNCTION(maxsketch_changes, changes)
MSKETCH_FUNCTION(maxsketch_registers, registers)
MSKETCH_FUNCTION(maxsketch_hill, hill)
MSKETCH_FUNCTION(maxsketch_info, info)

}  // namespace msketch::pg
