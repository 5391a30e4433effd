#include "pg/server/json.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>

#include "core/base/error.hpp"

namespace msketch::pg {
namespace {

bool needs_escape(char c) { return static_cast<unsigned char>(c) < 0x20 || c == '"' || c == '\\'; }

void append_escape(std::string& json, char c) {
  constexpr std::string_view kShort = "\"\\\b\f\n\r\t";
  constexpr std::string_view kLetters = "\"\\bfnrt";
  constexpr std::string_view kDigits = "0123456789abcdef";
  if (const std::size_t at = kShort.find(c); at != std::string_view::npos) {
    json += {'\\', kLetters[at]};
  } else {
    json += {'\\', 'u', '0', '0', kDigits[c >> 4], kDigits[c & 15]};
  }
}

// For a whole number beyond bigint. Its exact digits would differ from those of the numeric that
// it was written as: the double nearest to 1e23 is 99999999999999991611392.
void append_padded_with_zeros(std::string& json, double number) {
  std::array<char, 32> text{};
  char* const end =
      std::to_chars(text.data(), text.data() + text.size(), number, std::chars_format::scientific)
          .ptr;
  char* const mark = std::find(text.data(), end, 'e');
  std::size_t exponent = 0;
  std::from_chars(mark + 2, end, exponent);
  std::string digits(text.data(), mark);
  std::erase(digits, '.');
  digits.resize(exponent + (number < 0 ? 2 : 1), '0');
  json += digits;
}

}  // namespace

void append_json_string(std::string& json, std::string_view text) {
  json += '"';
  for (const char *at = text.data(), *const end = at + text.size(); at != end;) {
    const char* const special = std::find_if(at, end, needs_escape);
    json.append(at, static_cast<std::size_t>(special - at));
    if (special == end) break;
    append_escape(json, *special);
    at = special + 1;
  }
  json += '"';
}

void append_json_number(std::string& json, double number) {
  if (!std::isfinite(number)) return append_json_string(json, to_text(number));
  if (!(number >= -0x1p63 && number < 0x1p63)) return append_padded_with_zeros(json, number);
  if (number == std::trunc(number)) {
    json += std::to_string(static_cast<std::int64_t>(number));
    return;
  }
  // The least double has 324 decimal places.
  std::array<char, 352> text;
  json.append(
      text.data(),
      std::to_chars(text.data(), text.data() + text.size(), number, std::chars_format::fixed).ptr);
}

}  // namespace msketch::pg
