// SQL functions that list a sumsketch's keys, or show its state.
#include <algorithm>

#include "core/sum/listing.hpp"
#include "core/sum/recovered.hpp"
#include "pg/keys/key_datum.hpp"
#include "pg/server/rows.hpp"
#include "pg/sum/type.hpp"

extern "C" {
#include "utils/array.h"
}

namespace msketch::pg {
namespace {

// make_row(key, row) gets the key as text, or NULL if its name is not known.
template <class Found, class MakeRow>
Datum return_listing(Call call, const sum::Listing<Found>& listing, std::size_t limit,
                     MakeRow make_row) {
  return return_rows(call, std::min(limit, listing.rows.size()), [&](std::size_t i) {
    sum::Identity::AddressSpace space;
    const std::optional<Key> key = listing.identity.key(listing.item(listing.rows[i]), space);
    return make_row(key ? Field(key_text_datum(*key)) : Field(std::nullopt), listing.rows[i]);
  });
}

Datum top(Call call) {
  const std::size_t limit = call.row_limit(1);
  const double z = normal_half_width(call.float8(2, "confidence"));
  if (call.is_null(0)) return return_no_rows(call);
  return return_listing(call, sum::list_heavy(sumsketch_argument(call, 0)), limit,
                        [&](Field key, const sum::Heavy& row) -> Row {
                          const Bounded<sum::Count> sum = row.sum.within(z);
                          return {key, row.key.id, sum.estimate, sum.lower, sum.upper, sum.exact};
                        });
}

Datum changes(Call call) {
  const std::size_t limit = call.row_limit(2);
  if (call.is_null(0) || call.is_null(1)) return return_no_rows(call);
  const auto listing = sum::list_changes(sumsketch_argument(call, 0), sumsketch_argument(call, 1));
  return return_listing(call, listing, limit, [](Field key, const sum::Change& row) -> Row {
    return {key,         row.key.id, row.before.value, row.after.value, row.change.value,
            row.ratio(), row.exact()};
  });
}

// The elements that are not NULL, but no more than it takes to see that they are too many.
Buffer<Datum> periods_of(Datum array) {
  Buffer<Datum> periods(call_host(), sum::kMostPeriods + 1);
  periods.resize(call_server([&] {
    ArrayIterator elements = array_create_iterator(DatumGetArrayTypeP(array), 0, nullptr);
    std::size_t count = 0;
    bool is_null = false;
    while (count < periods.size() && array_iterate(elements, &periods[count], &is_null)) {
      count += is_null ? 0 : 1;
      CHECK_FOR_INTERRUPTS();
    }
    return count;
  }));
  return periods;
}

Datum variances(Call call) {
  const std::size_t limit = call.row_limit(1);
  if (call.is_null(0)) return return_no_rows(call);
  const Buffer<Datum> periods = periods_of(call.datum(0));
  const auto listing = sum::list_variances(call_host(), periods.size(), [&](std::size_t i) {
    return sum::decode(call_host(), varlena_bytes(periods[i], check_stored_size));
  });
  return return_listing(call, listing, limit, [](Field key, const sum::Spread& row) -> Row {
    return {key, row.key.id, row.mean, row.variance};
  });
}

Datum info(Call call) {
  const sum::Recovered sketch(sumsketch_argument(call, 0));
  const sum::Params& params = sketch.params();
  return record_datum(
      call,
      {static_cast<std::int64_t>(params.width()), static_cast<std::int64_t>(params.name_width()),
       std::int64_t{params.range_bits}, params.seed, key_type_field(sketch.key_type()),
       sketch.total(), sketch.exact(), sketch.floor()});
}

}  // namespace

MSKETCH_FUNCTION(sumsketch_top, top)
MSKETCH_FUNCTION(sumsketch_changes, changes)
MSKETCH_FUNCTION(sumsketch_variances, variances)
MSKETCH_FUNCTION(sumsketch_info, info)

}  // namespace msketch::pg
