// SQL functions that return a maxsketch.
#include "core/max/edit.hpp"
#include "pg/key_datum.hpp"
#include "pg/keyed_type.hpp"
#include "pg/max/type.hpp"

namespace msketch::pg {
namespace {

Datum empty(Call call) {
  const double alpha = call.float8(0, "alpha");
  const std::int64_t k = call.bigint(1, "k");
  const std::int64_t top = call.bigint(2, "top");
  const std::int64_t resolution = call.bigint(3, "resolution");
  const std::int64_t seed = call.bigint(4, "seed");
  return stored_datum(max::Sketch(call_host(), max::Params::make(alpha, k, top, resolution, seed)));
}

template <KeyType type>
Datum add(Call call) {
  return add_row<MaxSketch>(call, type);
}

template <KeyType type>
Datum remove(Call call) {
  if (call.is_null(0) || call.is_null(1)) return call.return_argument(0);
  const max::Sketch sketch = maxsketch_argument(call, 0);
  KeySpace space;
  return stored_datum(
      max::without_key(sketch, lookup_argument(call, 1, type, sketch.key_type(), space)));
}

Datum resize(Call call) {
  if (call.is_null(0)) return call.return_null();
  const max::Sketch sketch = maxsketch_argument(call, 0);
  const max::Params& old = sketch.params;
  const auto params =
      max::Params::make(old.alpha, call.bigint_or(1, static_cast<std::int64_t>(old.k())),
                        call.bigint_or(2, old.top), call.bigint_or(3, old.resolution), old.seed);
  return stored_datum(max::resize(sketch, params));
}

}  // namespace

MSKETCH_STORED_TYPE(maxsketch, MaxSketch)
MSKETCH_FUNCTION(maxsketch_empty, empty)
MSKETCH_KEYED_FUNCTION(maxsketch_add, add)
MSKETCH_KEYED_FUNCTION(maxsketch_remove, remove)
MSKETCH_FUNCTION(maxsketch_union, union_of<MaxSketch>)
MSKETCH_FUNCTION(maxsketch_resize, resize)

}  // namespace msketch::pg
