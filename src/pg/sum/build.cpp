// SQL functions that return a sumsketch, or compare two.
#include <compare>
#include <functional>

#include "pg/keyed_type.hpp"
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

// Sorts and indexes call these many times in one memory context, so they free what they fetch.
class Operand {
 public:
  Operand(Call call, int index)
      : given_(call.datum(index)), plain_(is_inline(given_) ? given_ : call_server([&] {
          return PointerGetDatum(PG_DETOAST_DATUM(given_));
        })) {}
  Operand(const Operand&) = delete;
  Operand& operator=(const Operand&) = delete;
  ~Operand() {
    if (plain_ != given_) pfree(DatumGetPointer(plain_));
  }

  std::string_view bytes() const { return inline_bytes(plain_); }
  sum::Sketch sketch() const { return sum::decode(call_host(), bytes()); }

 private:
  Datum given_;
  Datum plain_;
};

int order_of(Call call) {
  const Operand a(call, 0);
  const Operand b(call, 1);
  if (a.bytes() == b.bytes()) return 0;
  const std::strong_ordering order = sum::compare(a.sketch(), b.sketch());
  return std::is_lt(order) ? -1 : std::is_gt(order) ? 1 : 0;
}

Datum cmp(Call call) { return Int32GetDatum(order_of(call)); }

template <class Relation>
Datum holds(Call call) {
  return to_datum(Relation()(order_of(call), 0));
}

std::uint64_t hash_of(Call call, std::int64_t seed) {
  return sum::hash(Operand(call, 0).sketch(), static_cast<std::uint64_t>(seed));
}

Datum hash(Call call) { return UInt32GetDatum(static_cast<std::uint32_t>(hash_of(call, 0))); }
Datum hash_extended(Call call) { return UInt64GetDatum(hash_of(call, call.bigint(1))); }

}  // namespace

MSKETCH_STORED_TYPE(sumsketch, SumSketch)
MSKETCH_FUNCTION(sumsketch_empty, empty)
MSKETCH_KEYED_FUNCTION(sumsketch_add, add)
MSKETCH_FUNCTION(sumsketch_plus, union_of<SumSketch>)
MSKETCH_FUNCTION(sumsketch_minus, minus)
MSKETCH_FUNCTION(sumsketch_eq, holds<std::equal_to<>>)
MSKETCH_FUNCTION(sumsketch_ne, holds<std::not_equal_to<>>)
MSKETCH_FUNCTION(sumsketch_lt, holds<std::less<>>)
MSKETCH_FUNCTION(sumsketch_le, holds<std::less_equal<>>)
MSKETCH_FUNCTION(sumsketch_gt, holds<std::greater<>>)
MSKETCH_FUNCTION(sumsketch_ge, holds<std::greater_equal<>>)
MSKETCH_FUNCTION(sumsketch_cmp, cmp)
MSKETCH_FUNCTION(sumsketch_hash, hash)
MSKETCH_FUNCTION(sumsketch_hash_extended, hash_extended)

}  // namespace msketch::pg
