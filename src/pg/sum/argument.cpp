#include "pg/sum/argument.hpp"

#include <algorithm>
#include <utility>

#include "pg/keys/key_datum.hpp"

extern "C" {
#include "access/detoast.h"
}

namespace msketch::pg {
namespace {

// A recovered sketch answers in well under a microsecond, but takes hundreds of kilobytes. Its
// found keys take a few, and with them a question costs tens of microseconds instead of a search of
// milliseconds. So they have first claim on the memory.
struct Caches {
  static constexpr std::size_t kTrialBytes = std::size_t{512} << 10;

  explicit Caches(Host& host) : recovered(host), found(host, kTrialBytes) {}

  ReuseCache<sum::Recovered> recovered;
  ReuseCache<sum::FoundKeys> found;
};

Prepared<sum::FoundKeys> found_keys(Call call, int index, StoredArgument& stored) {
  const auto search = [&](Host& host) { return stored.find_keys(host, call_host()); };
  Label label(call, index);
  label.shorten();
  return {site_state<Caches>(call).found.fetch(label.bytes(), cache_limit() / 8 * 7, search),
          search};
}

sum::Recovered recover(Host& host, Call call, int index) {
  StoredArgument stored(call, index);
  sum::Sketch sketch = stored.decode(host);
  if (sketch.is_list()) return sum::Recovered(std::move(sketch));
  sum::Recovered recovered(std::move(sketch), found_keys(call, index, stored)->keys);
  recovered.forget_names();
  return recovered;
}

ReuseCache<sum::Recovered>::Pin kept_recovered(Call call, int index) {
  if (is_tiny(call, index)) return {};
  auto& caches = site_state<Caches>(call);
  const std::size_t limit = cache_limit() - std::min(cache_limit(), caches.found.held());
  return caches.recovered.fetch(Label(call, index).bytes(), limit,
                                [&](Host& host) { return recover(host, call, index); });
}

}  // namespace

std::string_view StoredArgument::first(std::size_t count) {
  if (is_inline(given_)) return inline_bytes(given_);
  const auto fetched = [&] { return inline_bytes(PointerGetDatum(fetched_)); };
  if (fetched_ != nullptr && (has_all_ || fetched().size() >= count)) return fetched();
  release();
  const std::size_t size = toast_raw_datum_size(given_) - VARHDRSZ;
  check_stored_size(size);
  // A small value costs little more to fetch than a part of it.
  has_all_ = count >= size || size <= BLCKSZ;
  fetched_ = call_server([&]() -> void* {
    if (has_all_) return PG_DETOAST_DATUM(given_);
    return PG_DETOAST_DATUM_SLICE(given_, 0, static_cast<int32>(count));
  });
  return fetched();
}

void StoredArgument::release() {
  if (fetched_ != nullptr) pfree(std::exchange(fetched_, nullptr));
}

Prepared<sum::Recovered> recovered_argument(Call call, int index) {
  return {kept_recovered(call, index), [&](Host& host) { return recover(host, call, index); }};
}

sum::Estimate point_of_arguments(Call call, KeyType type) {
  KeySpace space;
  const auto key_for = [&](KeyType of_sketch) {
    return lookup_argument(call, 1, type, of_sketch, space);
  };
  const auto ask = [&](const sum::Recovered& sketch) {
    return sketch.point(key_for(sketch.key_type()));
  };
  if (const auto kept = kept_recovered(call, 0)) return ask(*kept);
  StoredArgument stored(call, 0);
  const sum::Header header = stored.header();
  if (header.is_list) return ask(sum::Recovered(stored.decode(call_host())));
  return stored.point(call_host(), *found_keys(call, 0, stored), key_for(header.key_type));
}

}  // namespace msketch::pg
