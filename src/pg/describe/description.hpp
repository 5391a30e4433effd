// The jsonb object that each type's _describe function returns. Nothing here fails on any value.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "core/keys/key.hpp"
#include "core/math/extended_double.hpp"
#include "pg/server/server.hpp"

namespace msketch::pg {

// How many of its largest keys a description lists.
inline constexpr std::size_t kDescribedKeys = 3;

class Description {
 public:
  // Starts with the format and the size of a stored value.
  static Description of_stored(std::string_view bytes);

  // Starts with the key, or with null if it is not known. A long key is cut, and a character that
  // the database lacks becomes "?". Either adds "abridged": true.
  static Description of_key(const std::optional<Key>& key);

  void add(const char* name, bool value);
  void add(const char* name, std::int64_t value);
  void add(const char* name, double value);
  // Beyond the range of float8 it is a string of six digits, such as "1.50000e+400".
  void add(const char* name, ExtendedDouble value);
  void add(const char* name, KeyType type);
  void add(const char* name, std::span<const Description> items);
  void add(const char* name, std::nullopt_t /*null*/);

  template <class T>
  void add(const char* name, const std::optional<T>& value) {
    value ? add(name, *value) : add(name, std::nullopt);
  }

  Datum datum() const;

 private:
  // Writes the name, and returns the text to which its value is to be appended.
  std::string& field(const char* name);
  std::string json() const { return '{' + fields_ + '}'; }

  std::string fields_;
};

}  // namespace msketch::pg
