#include "core/max/compare/signature.hpp"

#include <algorithm>
#include <bit>
#include <string>

#include "core/base/error.hpp"
#include "core/keys/splitmix.hpp"

namespace msketch::max {
namespace {

constexpr std::size_t kDefaultSignatureBits = 1024;

std::size_t signature_length(const Params& params, std::optional<std::int64_t> bits) {
  if (!bits) return std::min(kDefaultSignatureBits, params.k());
  const auto length = static_cast<std::size_t>(*bits);
  if (!std::has_single_bit(length) || length > params.k()) {
    reject_parameter("bits",
                     "a power of two from 1 to the sketch's k of " + std::to_string(params.k()),
                     std::to_string(*bits));
  }
  return length;
}

// At least `count` dense registers of a signal that is not empty, with every key at its full value.
Registers unclipped_dense_registers(const Sketch& sketch, std::size_t count) {
  Params params = sketch.params;
  params.log_k = static_cast<std::uint8_t>(std::max(std::countr_zero(count), kLeastLogK));
  params.resolution = 0;
  Registers registers =
      sketch.exact() ? Registers(sketch.host()) : sketch.registers.reduced(CellGrid(params));
  registers.raise_threshold(params, sketch.head.largest_value());
  registers.insert(params, sketch.head);
  return registers;
}

// Without its scale, a cell means the same in every sketch. It is hashed because a plain bit of it
// would repeat: a signal and 16 times that signal would have one signature.
unsigned signature_bit(std::size_t index, DenseCell cell, int scale) {
  const auto absolute_cell = static_cast<std::uint64_t>(std::int64_t{cell} - scale);
  return static_cast<unsigned>(mix(((absolute_cell << 20) + index) * kGolden) >> 63);
}

}  // namespace

Signature signature_of(const Sketch& sketch, std::optional<std::int64_t> bits) {
  const std::size_t length = signature_length(sketch.params, bits);
  Signature signature = {length, Bytes(sketch.host(), (length + 7) / 8)};
  std::fill(signature.bytes.begin(), signature.bytes.end(), 0);
  if (sketch.empty()) return signature;

  const Registers registers = unclipped_dense_registers(sketch, length);
  const std::span<const DenseCell> cells = registers.cells<DenseCell>();
  const std::size_t bits_per_byte = std::min<std::size_t>(length, 8);
  std::size_t index = 0;
  for (char& stored : signature.bytes) {
    unsigned byte = 0;
    for (std::size_t place = 0; place < bits_per_byte; ++place, ++index) {
      byte = 2 * byte + signature_bit(index, cells[index], registers.scale());
    }
    stored = static_cast<char>(byte << (8 - bits_per_byte));
  }
  return signature;
}

}  // namespace msketch::max
