// SQL functions that return a sumsketch.
#include "pg/stored/keyed_type.hpp"
#include "pg/sum/type.hpp"

namespace msketch::pg {
namespace {

Datum empty(Call call) {
  const std::int64_t width = call.bigint(0, "width");
  const std::int64_t name_width = call.bigint(1, "name_width");
  const std::int64_t range_bits = call.bigint(2, "range_bits");
  const std::int64_t seed = call.bigint(3, "seed");
  return stored_datum(
      sum::Sketch(call_host(), sum::Params::make(width, name_width, range_bits, seed)));
}

template <KeyType type>
Datum add(Call call) {
  return add_row<SumSketch>(call, type);
}

// A NULL side counts as empty.
Datum minus(Call call) {
  if (call.is_null(1)) return call.return_argument(0);
  const sum::Sketch b = sumsketch_argument(call, 1);
  return stored_datum(sum::subtract(
      call.is_null(0) ? sum::Sketch(call_host(), b.params) : sumsketch_argument(call, 0), b));
}

}  // namespace

MSKETCH_STORED_TYPE(sumsketch, SumSketch)
MSKETCH_FUNCTION(sumsketch_empty, empty)
MSKETCH_KEYED_FUNCTION(sumsketch_add, add)
MSKETCH_FUNCTION(sumsketch_plus, union_of<SumSketch>)
MSKETCH_FUNCTION(sumsketch_minus, minus)

}  // namespace msketch::pg
