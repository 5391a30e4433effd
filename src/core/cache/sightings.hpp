#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>

#include "core/base/buffer.hpp"
#include "core/keys/splitmix.hpp"

namespace msketch {

// Remembers, in a table of fixed size, when hashes were last seen. It may forget any of them.
class Sightings {
 public:
  // Counts calls. It wraps, so compare only differences.
  using Time = std::uint32_t;

  explicit Sightings(Host& host) : slots_(host, kSlots) {
    std::fill(slots_.begin(), slots_.end(), Slot{});
  }

  // Notes that the hash is seen now, and returns when it was seen before.
  std::optional<Time> note(std::uint64_t hash, Time now) {
    Slot& slot = slots_[hash % kSlots];
    const auto tag = static_cast<std::uint32_t>(hash >> 32 | 1);
    if (slot.tag == tag) return std::exchange(slot.time, now);
    // Two hashes that share a slot and come in turn would always wipe each other out. So a newcomer
    // takes an occupied slot only half the time.
    if (slot.tag == 0 || mix(now) % 2 == 0) slot = {tag, now};
    return std::nullopt;
  }

 private:
  static constexpr std::size_t kSlots = 1024;

  struct Slot {
    std::uint32_t tag = 0;  // 0 if the slot is free
    Time time = 0;
  };

  Buffer<Slot> slots_;
};

}  // namespace msketch
