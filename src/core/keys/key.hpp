#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string_view>

#include "core/base/wording.hpp"

namespace msketch {

// The numbers are stored. `none` is the type of an empty sketch.
enum class KeyType : std::uint8_t {
  none = 0,
  bigint = 1,
  text = 2,
  uuid = 3,
  inet = 4,
  date = 5,
  bytea = 6,
};

inline constexpr std::size_t kMaxKeyBytes = 65536;
inline constexpr std::size_t kUuidBytes = 16;
// An inet key is its family (4 or 6), its address and its prefix length.
inline constexpr std::size_t kInet4Bytes = 6;
inline constexpr std::size_t kInet6Bytes = 18;

enum class KeyForm : std::uint8_t { number, bytes };

struct KeyTraits {
  KeyType type;
  const char* Wording::*name;
  KeyForm form;
  std::size_t fixed_bytes;  // 0 if the length varies, and is stored before the key
};

// The one list of key types, in the order of their numbers. Whatever else differs between types is
// in a switch without a default, or in a table checked by has_row_for_each_key_type. So the
// compiler points at each place that a new type needs.
inline constexpr std::array<KeyTraits, 7> kKeyTraits = {{
    {KeyType::none, &Wording::no_key, KeyForm::bytes, 0},
    {KeyType::bigint, &Wording::integer_key, KeyForm::number, 0},
    {KeyType::text, &Wording::text_key, KeyForm::bytes, 0},
    {KeyType::uuid, &Wording::uuid_key, KeyForm::bytes, kUuidBytes},
    {KeyType::inet, &Wording::address_key, KeyForm::bytes, 0},
    {KeyType::date, &Wording::date_key, KeyForm::number, 0},
    {KeyType::bytea, &Wording::bytes_key, KeyForm::bytes, 0},
}};

// Whether row i of a table has the `type` numbered i, for every type.
template <class Table>
constexpr bool has_row_for_each_key_type(const Table& table) {
  for (std::size_t i = 0; i < table.size(); ++i) {
    if (static_cast<std::size_t>(table[i].type) != i) return false;
  }
  return table.size() == kKeyTraits.size();
}

static_assert(has_row_for_each_key_type(kKeyTraits));

constexpr const KeyTraits& traits_of(KeyType type) {
  return kKeyTraits[static_cast<std::size_t>(type)];
}

constexpr bool is_number(KeyType type) { return traits_of(type).form == KeyForm::number; }

// A key in the canonical form of docs/format.md. It does not own its bytes.
struct Key {
  KeyType type = KeyType::none;
  std::int64_t number = 0;  // if is_number(type)
  std::string_view bytes;   // otherwise

  static Key of_number(KeyType type, std::int64_t number) { return {type, number, {}}; }
  static Key of_bytes(KeyType type, std::string_view bytes) { return {type, 0, bytes}; }

  // Numbers by value, the rest as unsigned bytes. Both keys must have one type.
  friend bool operator<(const Key& a, const Key& b) {
    return is_number(a.type) ? a.number < b.number : a.bytes < b.bytes;
  }
  friend bool operator==(const Key& a, const Key& b) = default;
};

inline std::string_view name_of(KeyType type) { return wording().*traits_of(type).name; }

// Whether there are at least 8 bytes, all ASCII and none NUL. That settles most text keys quickly.
inline bool is_long_ascii(std::string_view bytes) {
  constexpr std::uint64_t kOnes = 0x0101010101010101;
  const auto flaws_at = [&](std::size_t at) {
    std::uint64_t word = 0;
    std::memcpy(&word, &bytes[at], sizeof word);
    return word | (word - kOnes);
  };
  if (bytes.size() < 8) return false;
  std::uint64_t flaws = flaws_at(0) | flaws_at(bytes.size() - 8);
  for (std::size_t at = 8; at + 8 < bytes.size(); at += 8) flaws |= flaws_at(at);
  return (flaws & (kOnes << 7)) == 0;
}

// Whether the key is one that a binding could have supplied, and so one that can be printed.
bool is_canonical(const Key& key);

// Even a UTF8 database can hold invalid text, and a value that stored it could not be read back.
// A maxsketch checks only the keys that it writes, as checking every row slows non-ASCII keys.
void check_encoding(const Key& key);

[[noreturn]] void reject_key_size(std::size_t bytes);

inline void check_key_size(std::size_t bytes) {
  if (bytes > kMaxKeyBytes) [[unlikely]]
    reject_key_size(bytes);
}

// `none` goes with any.
constexpr bool have_common_key_type(KeyType a, KeyType b) {
  return a == b || a == KeyType::none || b == KeyType::none;
}

// The key type of two sketches together. Refuses types that have none.
KeyType common_key_type(KeyType a, KeyType b);

// Refuses a key that a sketch of another type cannot hold.
void check_key_type(KeyType of_sketch, KeyType of_key);

}  // namespace msketch
