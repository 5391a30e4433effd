#include "core/keys/key.hpp"

#include <array>
#include <limits>
#include <string>

#include "core/base/error.hpp"

namespace msketch {
namespace {

// Days from 2000-01-01 to 4714-11-24 BC and to 5874897-12-31.
constexpr std::int64_t kFirstDate = -2451545;
constexpr std::int64_t kLastDate = 2145031948;

bool is_date(std::int64_t days) {
  const bool infinite = days == std::numeric_limits<std::int32_t>::min() ||
                        days == std::numeric_limits<std::int32_t>::max();
  return infinite || (days >= kFirstDate && days <= kLastDate);
}

bool is_inet(std::string_view bytes) {
  if (bytes.empty()) return false;
  const auto prefix = static_cast<unsigned char>(bytes.back());
  return (bytes.front() == 4 && bytes.size() == kInet4Bytes && prefix <= 32) ||
         (bytes.front() == 6 && bytes.size() == kInet6Bytes && prefix <= 128);
}

// UTF-8 as PostgreSQL takes it: shortest forms only, no surrogates and no NUL.
bool is_text(std::string_view bytes) {
  if (is_long_ascii(bytes)) return true;
  constexpr std::array<std::uint32_t, 4> kLeastCode = {1, 0x80, 0x800, 0x10000};
  for (std::size_t at = 0; at < bytes.size();) {
    const auto lead = static_cast<unsigned char>(bytes[at++]);
    if (lead >= 1 && lead < 0x80) continue;
    if (lead < 0xc0 || lead >= 0xf8) return false;
    const std::size_t trailing = lead >= 0xf0 ? 3 : lead >= 0xe0 ? 2 : 1;
    if (trailing > bytes.size() - at) return false;
    std::uint32_t code = lead & (0x3fU >> trailing);
    for (const char byte : bytes.substr(at, trailing)) {
      if ((byte & 0xc0) != 0x80) return false;
      code = code << 6 | static_cast<std::uint32_t>(byte & 0x3f);
    }
    at += trailing;
    if (code < kLeastCode[trailing] || code > 0x10ffff || (code >> 11) == 0x1b) return false;
  }
  return true;
}

}  // namespace

bool is_canonical(const Key& key) {
  if (key.bytes.size() > kMaxKeyBytes) return false;
  switch (key.type) {
    case KeyType::bigint:
    case KeyType::bytea:
      return true;
    case KeyType::text:
      return is_text(key.bytes);
    case KeyType::uuid:
      return key.bytes.size() == kUuidBytes;
    case KeyType::inet:
      return is_inet(key.bytes);
    case KeyType::date:
      return is_date(key.number);
    case KeyType::none:
      break;
  }
  return false;
}

void check_encoding(const Key& key) {
  if (key.type != KeyType::text || is_text(key.bytes)) return;
  throw Error(ErrorKind::invalid_encoding, "a text key is not valid UTF-8",
              wording().invalid_text_hint);
}

void reject_key_size(std::size_t bytes) {
  throw Error(ErrorKind::limit_exceeded,
              "key has " + std::to_string(bytes) + " bytes, but the limit is " +
                  std::to_string(kMaxKeyBytes),
              wording().long_key_hint);
}

KeyType common_key_type(KeyType a, KeyType b) {
  if (!have_common_key_type(a, b)) reject_mismatch("key type", name_of(a), name_of(b));
  return a == KeyType::none ? b : a;
}

void check_key_type(KeyType of_sketch, KeyType of_key) {
  if (of_sketch == KeyType::none || of_sketch == of_key) return;
  reject_parameter("key", std::string(name_of(of_sketch)) + " like the sketch's keys",
                   name_of(of_key));
}

}  // namespace msketch
