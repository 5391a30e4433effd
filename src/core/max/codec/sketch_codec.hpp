// The stored form of a sketch. docs/format.md specifies it.
#pragma once

#include <string_view>

#include "core/max/sketch.hpp"
#include "core/storage/wire.hpp"

namespace msketch::max {

// An empty sketch is its header alone, in either format.
inline constexpr std::size_t kHeaderBytes = 37;

Bytes encode(const Sketch& sketch);

// Reads and checks only the start of a sketch, so its first kHeaderBytes are enough.
Header decode_header(std::string_view bytes);

// The one validator. It accepts only the unique encoding of a well-formed sketch.
Sketch decode(Host& host, std::string_view bytes);

}  // namespace msketch::max
