// SQL functions that answer a question about sumsketches with one number.
#include "core/sum/product.hpp"
#include "core/sum/ranges.hpp"
#include "pg/keys/key_datum.hpp"
#include "pg/server/rows.hpp"
#include "pg/sum/argument.hpp"

namespace msketch::pg {
namespace {

template <KeyType type>
sum::Estimate ask_point(Call call) {
  return point_of_arguments(call, type);
}

sum::Estimate ask_range(Call call) {
  return sum::range_sum(*recovered_argument(call, 0), call.bigint(1), call.bigint(2));
}

sum::Estimate ask_network(Call call) {
  KeySpace space;
  return sum::network_sum(*recovered_argument(call, 0),
                          key_argument(call, 1, KeyType::inet, space));
}

Bounded<double> ask_product(Call call, double z) {
  return sum::inner_product(call_host(), *recovered_argument(call, 0), *recovered_argument(call, 1),
                            z);
}

template <sum::Estimate (*ask)(Call)>
Datum estimate(Call call) {
  return to_datum(ask(call).value);
}

// The last argument is the confidence, and a NULL in any other gives NULL.
template <class Bound>
Datum with_bounds(Call call, Bound bound) {
  const int last = call.fcinfo->nargs - 1;
  const double z = normal_half_width(call.float8(last, "confidence"));
  for (int index = 0; index < last; ++index) {
    if (call.is_null(index)) return call.return_null();
  }
  return record_datum(call, bound(z));
}

template <sum::Estimate (*ask)(Call)>
Datum bounds(Call call) {
  return with_bounds(call, [&](double z) { return ask(call).within(z); });
}

template <KeyType type>
constexpr auto point = estimate<ask_point<type>>;
template <KeyType type>
constexpr auto point_bounds = bounds<ask_point<type>>;

Datum inner_product(Call call) { return to_datum(ask_product(call, 0).estimate); }

Datum inner_product_bounds(Call call) {
  return with_bounds(call, [&](double z) { return ask_product(call, z); });
}

Datum quantile(Call call) {
  return to_datum(sum::quantile(*recovered_argument(call, 0), call.float8(1)));
}

sum::Header header_argument(Call call) {
  const auto read = [&](Host& /*host*/) { return StoredArgument(call, 0).header(); };
  return is_inline(call.datum(0)) ? read(call_host())
                                  : *prepared_argument<sum::Header>(call, 0, read);
}

template <KeyType type>
Datum id(Call call) {
  const sum::Header header = header_argument(call);
  KeySpace space;
  const Key key = lookup_argument(call, 1, type, header.key_type, space);
  return to_datum(sum::item_of(header.params, header.key_type, key).id);
}

}  // namespace

MSKETCH_KEYED_FUNCTION(sumsketch_point, point)
MSKETCH_KEYED_FUNCTION(sumsketch_point_bounds, point_bounds)
MSKETCH_KEYED_FUNCTION(sumsketch_id, id)
MSKETCH_FUNCTION(sumsketch_range, estimate<ask_range>)
MSKETCH_FUNCTION(sumsketch_range_bounds, bounds<ask_range>)
MSKETCH_FUNCTION(sumsketch_network, estimate<ask_network>)
MSKETCH_FUNCTION(sumsketch_network_bounds, bounds<ask_network>)
MSKETCH_FUNCTION(sumsketch_inner_product, inner_product)
MSKETCH_FUNCTION(sumsketch_inner_product_bounds, inner_product_bounds)
MSKETCH_FUNCTION(sumsketch_quantile, quantile)

}  // namespace msketch::pg
