#include "core/max/entries.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include "core/base/sort.hpp"
#include "core/keys/hash.hpp"

namespace msketch::max {
namespace {

std::uint64_t table_hash(std::int64_t number) {
  const std::uint64_t once = static_cast<std::uint64_t>(number) * kGolden;
  return (once ^ once >> 32) * kMixFirst;
}

std::uint64_t table_hash(std::string_view bytes) { return KeyHasher(0)(bytes); }

template <class KeyOf>
auto by_key(KeyOf key_of) {
  return [=](const Entry& a, const Entry& b) { return key_of(a) < key_of(b); };
}

template <class KeyOf>
auto by_rank(KeyOf key_of) {
  // Values that tie are rare or common, so the branch predicts well.
  return [=](const Entry& a, const Entry& b) {
    if (a.value == b.value) [[unlikely]]
      return key_of(a) < key_of(b);
    return a.value > b.value;
  };
}

template <class KeyOf>
std::size_t deduplicate_by_sorting(Host& host, std::span<Entry> items, KeyOf key_of) {
  sort_items(host, items, by_key(key_of));
  std::size_t kept = 0;
  for (const Entry item : items) {
    if (kept > 0 && key_of(items[kept - 1]) == key_of(item)) {
      items[kept - 1].value = std::max(items[kept - 1].value, item.value);
    } else {
      items[kept++] = item;
    }
  }
  return kept;
}

// `slots` has a power of two of places, and `Slot` can count the items. Returns how many are left.
template <class Slot, class KeyOf>
std::size_t deduplicate_by_hashing(Host& host, std::span<Entry> items, std::span<Slot> slots,
                                   KeyOf key_of) {
  std::fill(slots.begin(), slots.end(), 0);
  const int shift = std::countl_zero(slots.size() - 1);
  std::size_t spare_probes = 4 * items.size() + 64;
  std::size_t kept = 0;
  // Keys chosen to collide would take quadratic time, so the probes are rationed.
  Pacer(host).each(items, [&](const Entry item) {
    for (std::size_t at = table_hash(key_of(item)) >> shift; spare_probes > 0; --spare_probes) {
      if (slots[at] == 0) {
        items[kept] = item;
        slots[at] = static_cast<Slot>(++kept);
        return;
      }
      Entry& earlier = items[slots[at] - 1];
      if (key_of(earlier) == key_of(item)) {
        earlier.value = std::max(earlier.value, item.value);
        return;
      }
      at = (at + 1) & (slots.size() - 1);
    }
  });
  // Every key is still somewhere in the span with its largest value.
  if (spare_probes == 0) return deduplicate_by_sorting(host, items, key_of);
  return kept;
}

}  // namespace

double Entries::largest_value() const {
  // Positive values sort as their bits do, and a running maximum of integers is quicker.
  std::uint64_t largest = 0;
  for (const Entry& entry : items_) largest = std::max(largest, bits_of(entry.value));
  return double_of(largest);
}

double Entries::find(const Key& wanted) const {
  const Entry* const found =
      std::partition_point(begin(), end(), [&](const Entry& entry) { return key(entry) < wanted; });
  return found != end() && key(*found) == wanted ? found->value : 0;
}

void Entries::append_with_prefix(std::size_t shared, std::string_view rest) {
  const std::size_t offset = key_bytes_.size();
  char* const bytes = key_bytes_.extend(shared + rest.size());
  if (shared > 0) bytes_of(items_[size() - 1]).copy(bytes, shared);
  rest.copy(bytes + shared, rest.size());
  items_.push_back({locate(offset, shared + rest.size()), 0});
}

void Entries::append_from(const Entries& other, std::size_t first) {
  reserve(size() + other.size() - first);
  Pacer pacer(host());
  for (const Entry& entry : std::span(other).subspan(first)) {
    const Key appended = other.key(entry);
    append(appended, entry.value);
    pacer.tick(1 + appended.bytes.size());
  }
}

void Entries::append_all(const Entries& other) { append_from(other, 0); }

Entries Entries::split_off(std::size_t first) {
  Entries rest(host());
  rest.set_type(type_);
  rest.append_from(*this, first);
  items_.resize(first);
  return rest;
}

std::size_t Entries::live_key_bytes() const {
  if (is_number(type_)) return 0;
  std::size_t total = 0;
  for (const Entry& entry : items_) total += bytes_of(entry).size();
  return total;
}

void Entries::repack_keys(std::size_t capacity) {
  if (is_number(type_)) return;
  Entries packed(host());
  packed.key_bytes_.reserve(capacity);
  Pacer pacer(host());
  for (Entry& entry : items_) {
    const std::string_view bytes = bytes_of(entry);
    entry.key = packed.store(bytes);
    pacer.tick(1 + bytes.size());
  }
  key_bytes_ = std::move(packed.key_bytes_);
}

void Entries::deduplicate() {
  if (size() < 2) return;
  with_keys([&](auto key_of) {
    constexpr std::size_t kStackSlots = 8192;
    if (4 * size() <= kStackSlots) {
      std::array<std::uint16_t, kStackSlots> slots;
      const std::span used(slots.data(), std::min(kStackSlots, std::bit_ceil(8 * size())));
      items_.resize(deduplicate_by_hashing(host(), items_, used, key_of));
    } else {
      Buffer<std::uint32_t> slots(host(), std::bit_ceil(2 * size()));
      items_.resize(deduplicate_by_hashing(host(), items_, std::span(slots), key_of));
    }
  });
}

bool Entries::is_sorted_by_key() const {
  const auto not_ascending = [&](const Entry& a, const Entry& b) { return !(key(a) < key(b)); };
  return std::adjacent_find(begin(), end(), not_ascending) == end();
}

void Entries::sort_by_key() {
  with_keys([&](auto key_of) { sort_items(host(), std::span(items_), by_key(key_of)); });
}

void Entries::sort_by_rank() {
  with_keys([&](auto key_of) { sort_items(host(), std::span(items_), by_rank(key_of)); });
}

Entry Entries::select_best(std::size_t count) {
  MSKETCH_ASSERT(count < size());
  with_keys([&](auto key_of) { select_nth(host(), std::span(items_), count, by_rank(key_of)); });
  return items_[count];
}

}  // namespace msketch::max
