#include "core/max/build/builder.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "core/base/error.hpp"
#include "core/base/wording.hpp"
#include "core/max/sample.hpp"

namespace msketch::max {
namespace {

constexpr std::size_t kFirstCapacity = 8;
constexpr std::size_t kGrowth = 4;
// Below these sizes, growing is cheaper than looking for repeated keys.
constexpr std::size_t kFewEntries = 32;
constexpr std::size_t kFewKeyBytes = 4096;

// The most keys that a finished sketch holds.
std::size_t most_kept(const Params& params) {
  return std::max<std::size_t>(params.exact_limit(), params.top + params.sample);
}

// How far the list may grow beyond those. Settling takes time for every register and every kept
// key, so it waits for about as many new entries. Dense registers are a quarter of the size, and
// get a quarter of the entries.
std::size_t overgrowth(const Params& params) {
  const std::size_t for_registers = params.dense() ? params.k() * 3 / 8 : params.k() * 3 / 2;
  return std::max<std::size_t>(for_registers, params.top + params.sample);
}

// Drops the bytes of keys that have left the list, and makes room for the keys to come.
void make_room_for_key_bytes(Entries& keys, const Key& key) {
  const std::size_t live = keys.live_key_bytes();
  check_stored_size(live);
  const std::size_t with_key = live + key.bytes.size();
  // Each free entry will probably get a key of the mean length so far. An eighth more is a margin.
  const std::size_t likely = with_key * (keys.capacity() - keys.size()) / (keys.size() + 1) * 9 / 8;
  const std::size_t room = std::max(with_key, std::min(likely, kMaxKeyBytes));
  // The limit is checked only when the room runs out, so the room must end soon after the limit.
  keys.repack_keys(std::min(live + room, kMaxStoredBytes + kMaxStoredBytes / 8));
}

}  // namespace

Builder::Builder(Sketch sketch)
    : filter_(sketch.host(), sketch.params.seed), draft_(std::move(sketch)) {
  if (has_registers()) filter_.renew(draft_);
}

void Builder::add_slowly(const Key& key, double value) {
  check_key_type(key_type(), key.type);
  check_key_size(key.bytes.size());
  if (value == 0) return;
  if (!is_positive_finite(value)) {
    reject_value(value, wording().negative_value_hint);
  }
  draft_.keys.set_type(key.type);
  if (!draft_.keys.has_room(key)) make_room(key);
  draft_.keys.append(key, value);
}

void Builder::add_numbers(KeyType type, std::span<const std::int64_t> keys,
                          std::span<const double> values) {
  MSKETCH_ASSERT(is_number(type) && keys.size() == values.size());
  Entries& list = draft_.keys;
  Pacer pacer(list.host());
  filter_.sift(list);
  for (std::size_t done = 0; done < keys.size(); done += RowFilter::kMostRows) {
    const std::size_t count = std::min(RowFilter::kMostRows, keys.size() - done);
    // A key of the wrong type is refused even if the filter would dismiss it.
    check_key_type(key_type(), type);
    RowFilter::Indexes room;
    for (const std::uint8_t row :
         filter_.passing(keys.subspan(done, count), values.subspan(done, count), room)) {
      add(Key::of_number(type, keys[done + row]), values[done + row]);
    }
    list.mark_end();
    pacer.tick(count);
  }
}

void Builder::make_room(const Key& key) {
  Entries& keys = draft_.keys;
  filter_.sift(keys);
  // If sifting has freed an eighth of the list, looking for repeated keys can wait.
  if (is_number(key.type) && 8 * keys.size() < 7 * keys.capacity()) return;
  if (keys.size() >= kFewEntries || keys.key_bytes() >= kFewKeyBytes) {
    keys.deduplicate();
    const bool crowded = keys.size() > most_kept(params()) + overgrowth(params()) / 2 ||
                         (keys.key_bytes() > kMaxStoredBytes && draft_.needs_registers());
    if (crowded) settle();
    keys.mark_end();
  }
  if (2 * keys.size() >= keys.capacity()) {
    const std::size_t most = std::max(most_kept(params()) + overgrowth(params()), kFewEntries);
    keys.reserve(std::clamp(kGrowth * keys.capacity(), kFirstCapacity, most));
  }
  if (!is_number(key.type)) make_room_for_key_bytes(keys, key);
}

void Builder::settle() {
  const std::optional<Entry> best_cut = draft_.settle();
  filter_.renew(draft_);
  if (best_cut) filter_.note_left_out(draft_.keys.key(*best_cut), best_cut->value);
}

void Builder::add_all(const Entries& entries) {
  Pacer pacer(draft_.keys.host());
  for (const Entry& entry : entries) {
    const Key key = entries.key(entry);
    add(key, entry.value);
    pacer.tick(1 + key.bytes.size());
  }
}

// For keys outside another sketch's head. Its registers stand for them, so only the sample can need
// them.
void Builder::add_to_sample(const Entries& entries) {
  each_against_cutoff(params(), entries, draft_.cutoff, [&](auto order, std::size_t i) {
    if (std::is_gteq(order)) add(entries.key(entries[i]), entries[i].value);
  });
}

// The other side's keys must go in first: only with those here do its threshold and cutoff hold.
void Builder::absorb(KeyType type, const Registers& registers, SplitDouble cutoff) {
  if (registers.threshold() == 0) return;
  draft_.keys.set_type(type);
  draft_.registers.absorb(registers);
  draft_.cutoff = std::max(draft_.cutoff, cutoff);
  filter_.renew(draft_);
}

void Builder::merge(const Sketch& other) {
  check_compatible({params(), key_type()}, other.header());
  add_all(other.head);
  add_to_sample(other.sample);
  absorb(other.key_type(), other.registers, other.cutoff);
}

void Builder::merge(const Builder& other) {
  check_compatible({params(), key_type()}, {other.params(), other.key_type()});
  add_all(other.draft_.keys);
  absorb(other.key_type(), other.draft_.registers, other.draft_.cutoff);
}

Sketch Builder::finish(Host& host) const { return Builder(host, *this).finish(); }

Sketch Builder::finish() && {
  filter_.sift(draft_.keys);
  draft_.keys.deduplicate();
  return std::move(draft_).finish();
}

}  // namespace msketch::max
