// Frozen by the stored formats: see docs/format.md.
#pragma once

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <bit>
#include <cstdint>

#include "core/keys/key.hpp"
#include "core/keys/splitmix.hpp"

static_assert(XXH_VERSION_NUMBER >= 800, "XXH3's output is stable only from xxHash 0.8.0");
static_assert(std::endian::native == std::endian::little, "numbers are hashed as they lie");

namespace msketch {

class KeyHasher {
 public:
  static constexpr std::uint64_t kNumberMultiplier = 0x9fb21c651e98df25;

  // XXH3 combines a short key with its seed by xor, so nearby seeds would only swap the hashes of
  // nearby keys. Mixing makes seeds 1, 2, 3 independent.
  explicit KeyHasher(std::int64_t seed) : seed_(mix(static_cast<std::uint64_t>(seed))) {}

  // XXH3 of the number's 8 bytes, step for step. In a large unit the compiler would call the
  // library's code instead of inlining it, which costs every row 5%. A test holds the two together.
  [[gnu::always_inline]] std::uint64_t operator()(std::int64_t number) const {
    std::uint64_t hash = std::rotl(static_cast<std::uint64_t>(number), 32) ^ number_salt();
    hash = (hash ^ std::rotl(hash, 49) ^ std::rotl(hash, 24)) * kNumberMultiplier;
    hash = (hash ^ ((hash >> 35) + sizeof number)) * kNumberMultiplier;
    return hash ^ hash >> 28;
  }

  std::uint64_t operator()(std::string_view bytes) const {
    return XXH3_64bits_withSeed(bytes.data(), bytes.size(), seed_);
  }

  [[gnu::always_inline]] std::uint64_t operator()(const Key& key) const {
    return is_number(key.type) ? (*this)(key.number) : (*this)(key.bytes);
  }

  // XXH3 combines 8 bytes with this word before it mixes them.
  [[gnu::always_inline]] std::uint64_t number_salt() const {
    const std::uint64_t swapped = __builtin_bswap32(static_cast<std::uint32_t>(seed_));
    return (0x1cad21f72c81017c ^ 0xdb979083e96dd4de) - (seed_ ^ swapped << 32);
  }

 private:
  std::uint64_t seed_;
};

}  // namespace msketch
