// A string of bits in which similar signals differ little. Frozen by docs/format.md.
//
// Each bit is a hash of one dense cell, and similar signals share most of their cells. The cells
// are those that the signal would have with one register for each bit, and no value clipped. So the
// bits do not depend on the format, on k, top or sample, or on whether the sketch is exact.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "core/max/sketch.hpp"
#include "core/storage/wire.hpp"

namespace msketch::max {

struct Signature {
  std::size_t bits;
  Bytes bytes;  // filled from each byte's highest bit down; spare bits are zero
};

// `bits` must be a power of two up to k. By default it is the lesser of 1,024 and k.
Signature signature_of(const Sketch& sketch, std::optional<std::int64_t> bits);

}  // namespace msketch::max
