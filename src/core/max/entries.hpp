#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "core/base/assert.hpp"
#include "core/base/buffer.hpp"
#include "core/keys/key.hpp"
#include "core/math/portable_math.hpp"

namespace msketch::max {

struct Entry {
  std::int64_t key;  // the key itself if it is a number, or else where its list keeps its bytes
  double value;
};

// Keys of one type, with their values. Rank is by value descending, then by key ascending.
class Entries {
 public:
  explicit Entries(Host& host) : items_(host), key_bytes_(host) {}
  Entries(Host& host, const Entries& other)
      : items_(host, other.items_),
        type_(other.type_),
        mark_(other.mark_),
        key_bytes_(host, other.key_bytes_) {}

  Host& host() const { return items_.host(); }
  KeyType type() const { return type_; }
  void set_type(KeyType type) { type_ = type; }

  std::size_t size() const { return items_.size(); }
  std::size_t capacity() const { return items_.capacity(); }
  std::size_t key_bytes() const { return key_bytes_.size(); }
  bool empty() const { return items_.empty(); }
  const Entry* begin() const { return items_.begin(); }
  const Entry* end() const { return items_.end(); }
  const Entry& operator[](std::size_t index) const { return items_[index]; }

  // Valid until the list changes.
  Key key(const Entry& entry) const {
    return is_number(type_) ? Key::of_number(type_, entry.key)
                            : Key::of_bytes(type_, bytes_of(entry));
  }

  double largest_value() const;

  // Whether append would need no allocation.
  [[gnu::always_inline]] bool has_room(const Key& key) const {
    return items_.size() < items_.capacity() &&
           key.bytes.size() <= key_bytes_.capacity() - key_bytes_.size();
  }

  [[gnu::always_inline]] void append(const Key& key, double value) {
    MSKETCH_ASSERT(key.type == type_ && key.bytes.size() <= kMaxKeyBytes);
    items_.push_back({is_number(key.type) ? key.number : store(key.bytes), value});
  }

  // Appends the key that starts with `shared` bytes of the last one, without a value.
  void append_with_prefix(std::size_t shared, std::string_view rest);

  void append_all(const Entries& other);

  // Moves the entries from an index on to a list of their own.
  Entries split_off(std::size_t first);

  // The key's value, or 0 if it is missing. Needs keys in ascending order.
  double find(const Key& wanted) const;

  // For filling in bulk. Unless keys are numbers, only values may be written.
  std::span<Entry> resize(std::size_t size) {
    items_.resize(size);
    return items_;
  }

  void reserve(std::size_t count) { items_.reserve(count); }

  // A place in the list, which its owner can set to tell the entries that came later.
  std::size_t mark() const { return std::min<std::size_t>(mark_, size()); }
  void mark_end() { mark_ = static_cast<std::uint32_t>(size()); }

  // The bytes of keys still in the list.
  std::size_t live_key_bytes() const;

  // Drops the bytes of keys that have left the list, and makes room for `capacity` bytes in all.
  void repack_keys(std::size_t capacity);

  // Leaves each key once, with its largest value, in no promised order.
  void deduplicate();

  // Whether the keys are distinct and ascending, as those of a finished sketch are.
  bool is_sorted_by_key() const;

  void sort_by_key();
  void sort_by_rank();

  // Moves the `count` entries of best rank to the front, and returns the next in rank.
  // Needs count < size().
  Entry select_best(std::size_t count);

  // Calls work(key_of), where key_of(entry) is an integer or a string view, so that each kind of
  // key gets loops of its own.
  template <class Work>
  void with_keys(Work work) const;

 private:
  static constexpr int kLengthBits = 20;

  std::string_view bytes_of(const Entry& entry) const {
    return {key_bytes_.data() + (entry.key >> kLengthBits),
            static_cast<std::size_t>(entry.key & ((1 << kLengthBits) - 1))};
  }

  static std::int64_t locate(std::size_t offset, std::size_t length) {
    return static_cast<std::int64_t>(offset << kLengthBits | length);
  }

  [[gnu::always_inline]] std::int64_t store(std::string_view bytes) {
    const std::size_t offset = key_bytes_.size();
    key_bytes_.append(bytes);
    return locate(offset, bytes.size());
  }

  void append_from(const Entries& other, std::size_t first);

  Buffer<Entry> items_;
  KeyType type_ = KeyType::none;
  std::uint32_t mark_ = 0;
  Buffer<char> key_bytes_;
};

template <class Work>
void Entries::with_keys(Work work) const {
  if (is_number(type_)) return work([](const Entry& entry) { return entry.key; });
  // Loops poll for a cancel after so many steps. A step on long keys can take microseconds, so
  // their bytes count as work too.
  Pacer pacer(host());
  work([this, &pacer](const Entry& entry) {
    const std::string_view bytes = bytes_of(entry);
    pacer.tick(bytes.size() / 64);
    return bytes;
  });
}

// Calls visit(key, value in a, value in b) for each key of two lists sorted by key, with 0 for
// the value in a list that lacks the key.
template <class Visit>
void join(const Entries& a, const Entries& b, Visit visit) {
  MSKETCH_ASSERT(a.is_sorted_by_key() && b.is_sorted_by_key());
  Pacer pacer(a.host());
  const Entry* left = a.begin();
  const Entry* right = b.begin();
  // Which list comes next follows no pattern, so this loop for numbers takes no branch on it.
  while (is_number(a.type()) && left != a.end() && right != b.end()) {
    const auto in_a = static_cast<std::uint64_t>(left->key <= right->key);
    const auto in_b = static_cast<std::uint64_t>(right->key <= left->key);
    visit(Key::of_number(a.type(), std::min(left->key, right->key)),
          double_of(bits_of(left->value) & -in_a), double_of(bits_of(right->value) & -in_b));
    left += in_a;
    right += in_b;
    pacer.tick();
  }
  while (left != a.end() || right != b.end()) {
    const bool in_a = right == b.end() || (left != a.end() && !(b.key(*right) < a.key(*left)));
    const bool in_b = left == a.end() || (right != b.end() && !(a.key(*left) < b.key(*right)));
    const Key key = in_a ? a.key(*left) : b.key(*right);
    visit(key, in_a ? (left++)->value : 0.0, in_b ? (right++)->value : 0.0);
    pacer.tick(1 + key.bytes.size());
  }
}

}  // namespace msketch::max
