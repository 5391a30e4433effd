#include "pg/stored/hex.hpp"

#include <array>
#include <string>

#include "core/base/error.hpp"
#include "pg/server/memory.hpp"

namespace msketch::pg {
namespace {

constexpr std::string_view kPrefix = "\\x";
constexpr std::string_view kDigits = "0123456789abcdef";
constexpr std::string_view kUpperDigits = "0123456789ABCDEF";

constexpr auto kDigitValues = [] {
  std::array<std::int16_t, 256> values{};
  values.fill(-1);
  for (std::size_t value = 0; value < kDigits.size(); ++value) {
    values[static_cast<unsigned char>(kDigits[value])] = static_cast<std::int16_t>(value);
    values[static_cast<unsigned char>(kUpperDigits[value])] = static_cast<std::int16_t>(value);
  }
  return values;
}();

[[noreturn]] void reject_hex(const char* type_name) {
  throw Error(ErrorKind::malformed_text, std::string("malformed ") + type_name +
                                             ": expected \\x and then pairs of hex digits");
}

}  // namespace

char* to_hex(std::string_view bytes) {
  auto* const text =
      static_cast<char*>(call_host().allocate(kPrefix.size() + 2 * bytes.size() + 1, 1));
  char* out = text + kPrefix.copy(text, kPrefix.size());
  Pacer pacer(call_host());
  for (const char byte : bytes) {
    *out++ = kDigits[static_cast<unsigned char>(byte) >> 4];
    *out++ = kDigits[static_cast<unsigned char>(byte) & 15];
    pacer.tick();
  }
  *out = '\0';
  return text;
}

Bytes from_hex(std::string_view text, const char* type_name) {
  if (!text.starts_with(kPrefix) || text.size() % 2 != 0) reject_hex(type_name);
  text.remove_prefix(kPrefix.size());
  check_stored_size(text.size() / 2);
  Bytes bytes(call_host(), text.size() / 2);
  Pacer pacer(call_host());
  const char* digit = text.data();
  for (char& byte : bytes) {
    const int high = kDigitValues[static_cast<unsigned char>(*digit++)];
    const int low = kDigitValues[static_cast<unsigned char>(*digit++)];
    if ((high | low) < 0) reject_hex(type_name);
    byte = static_cast<char>(high << 4 | low);
    pacer.tick();
  }
  return bytes;
}

}  // namespace msketch::pg
