#include "core/cache/reuse_cache.hpp"

#include <array>

#include "core/keys/hash.hpp"

namespace msketch {

std::uint64_t quick_label_hash(std::string_view label) {
  constexpr std::size_t kPart = 32;
  constexpr std::size_t kParts = 4;
  const KeyHasher hasher(static_cast<std::int64_t>(label.size()));
  if (label.size() <= kParts * kPart) return hasher(label);
  std::array<char, kParts * kPart> parts{};
  for (std::size_t i = 0; i < kParts; ++i) {
    label.copy(&parts[i * kPart], kPart, (label.size() - kPart) * i / (kParts - 1));
  }
  return hasher(std::string_view(parts.data(), parts.size()));
}

std::uint64_t full_label_hash(std::string_view label) { return KeyHasher(-1)(label); }

}  // namespace msketch
