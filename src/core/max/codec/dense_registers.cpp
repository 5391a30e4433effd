// Dense registers are stored as four streams of bits, one for each quarter. Decoding a stream waits
// on each word in turn, so four of them side by side keep the CPU busy.
#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

#include "core/max/codec/quad_code.hpp"
#include "core/max/codec/register_codec.hpp"
#include "core/max/registers/dense_cells.hpp"
#include "core/max/registers/kernels.hpp"

namespace msketch::max {
namespace {

constexpr std::size_t kStreams = 4;
constexpr unsigned kLastDigit = QuadCode::kDigits - 1;
constexpr std::uint32_t kEachByte = 0x01010101;
// A cell lies at most 37 cells below the ceiling, and the part beyond its digit is in unary.
constexpr std::size_t kMostBytesPerQuad = (QuadCode::kLongestWord + 4 * 33) / 8 + 1;
// The positions of 2^-46 fall in this cell or the next.
constexpr DenseCell kLeastDenseCell = narrow<DenseCell>(kLeastCell) - 1;

// The share of a half that lies two or more cells below the ceiling tells which code fits it.
unsigned code_number(const Registers& registers, std::size_t half) {
  const std::span<const DenseCell> cells = half_of(registers.cells<DenseCell>(), half);
  const DenseCell last = first_cell_from(registers.ceiling(), half, registers.scale());
  const std::size_t sixteenths =
      16 * kernels(registers.host()).count_below(cells, last - 2) / cells.size();
  return static_cast<unsigned>(std::clamp<std::size_t>(sixteenths, 3, QuadCode::kCodes + 2) - 3);
}

// Writes bits, the highest first. It may touch 8 bytes beyond those that it has written.
class BitWriter {
 public:
  explicit BitWriter(char* out) : out_(out) {}

  void put(std::uint64_t bits, unsigned length) {
    pending_ = pending_ << length | bits;
    count_ += length;
    const std::uint64_t bytes = __builtin_bswap64(pending_ << (64 - count_));
    std::memcpy(out_, &bytes, sizeof bytes);
    out_ += count_ / 8;
    count_ %= 8;
  }

  char* end() const { return out_ + (count_ > 0 ? 1 : 0); }

 private:
  char* out_;
  std::uint64_t pending_ = 0;
  unsigned count_ = 0;
};

// The top bit of each byte whose depth reaches the last digit.
std::uint32_t deep_bits(std::uint32_t depths) {
  return (depths + (0x80 - kLastDigit) * kEachByte) & 0x80 * kEachByte;
}

// `digits` has one in each byte.
unsigned quad_of(std::uint32_t digits) {
  const std::uint32_t pairs = (digits + (digits >> 8) * QuadCode::kDigits) & 0x00ff00ff;
  return (pairs & 0xff) + (pairs >> 16) * QuadCode::kDigits * QuadCode::kDigits;
}

char* write_stream(std::span<const DenseCell> cells, DenseCell last, const QuadCode& code,
                   char* out) {
  BitWriter bits(out);
  for (std::size_t at = 0; at < cells.size(); at += 4) {
    std::uint32_t four = 0;
    std::memcpy(&four, &cells[at], sizeof four);
    const std::uint32_t depths = (last * kEachByte - four) / 2;
    std::uint32_t deep = deep_bits(depths);
    const std::uint32_t deep_bytes = (deep >> 7) * 0xff;
    const QuadCode::Word word = code.word_of(quad_of(
        deep == 0 ? depths : (depths & ~deep_bytes) | (kLastDigit * kEachByte & deep_bytes)));
    bits.put(word.bits, word.length);
    for (; deep != 0; deep &= deep - 1) {
      bits.put(1, (depths >> (std::countr_zero(deep) - 7) & 0xff) - kLastDigit + 1);
    }
  }
  return bits.end();
}

// The streams' bytes, with enough zeros after them that reading short words needs no check.
class PaddedBits {
 public:
  PaddedBits(Host& host, std::string_view bytes, std::size_t quads_per_stream)
      : bytes_(host), size_(8 * bytes.size()) {
    const std::size_t padding = quads_per_stream * QuadCode::kShortBits / 8 + 64;
    bytes_.reserve(bytes.size() + padding);
    bytes_.append(bytes);
    std::fill_n(bytes_.extend(padding), padding, 0);
  }

  const char* data() const { return bytes_.data(); }
  std::size_t size() const { return size_; }

 private:
  Bytes bytes_;
  std::size_t size_;
};

// At least 57 bits from a position on, the first one highest.
std::uint64_t bits_at(const char* bytes, std::size_t position) {
  std::uint64_t word = 0;
  std::memcpy(&word, bytes + position / 8, sizeof word);
  return __builtin_bswap64(word) << position % 8;
}

// Reads the words of one stream. It holds the coming bits in a CPU register, followed by a 1 that
// shows how far they have been shifted since they were loaded.
class StreamReader {
 public:
  // So many short words fit in the bits that one load gives.
  static constexpr std::size_t kWordsPerLoad = 57 / QuadCode::kShortBits;

  StreamReader() = default;
  explicit StreamReader(std::size_t position) : loaded_at_(position) {}

  std::size_t position() const {
    return loaded_at_ + static_cast<unsigned>(__builtin_ctzll(coming_));
  }

  [[gnu::always_inline]] void load(const char* bytes, std::size_t position) {
    loaded_at_ = position;
    coming_ = bits_at(bytes, position) | 1;
  }

  // How many octaves each of the next four cells lies below the last cell, a byte each.
  [[gnu::always_inline]] std::uint32_t next(const PaddedBits& bits, const QuadCode& code) {
    const auto [octaves, length] = code.find_short(coming_);
    if (length == 0) [[unlikely]]
      return next_rare(bits, code);
    coming_ <<= length;
    return octaves;
  }

 private:
  [[gnu::always_inline]] std::uint32_t next_rare(const PaddedBits& bits, const QuadCode& code) {
    // A stream that has overrun its bytes stays beyond them, and is refused for its length.
    std::size_t at = std::min(position(), bits.size());
    auto [depths, length] = code.find(bits_at(bits.data(), at));
    at += length;
    for (std::uint32_t deep = deep_bits(depths); deep != 0; deep &= deep - 1) {
      // The added bit ends a run of zeros that is too long for any cell.
      const int beyond = std::countl_zero(bits_at(bits.data(), at) | 1 << 16);
      at += beyond + 1;
      depths += static_cast<std::uint32_t>(beyond) << (std::countr_zero(deep) - 7);
    }
    load(bits.data(), at);
    return 2 * depths;
  }

  std::size_t loaded_at_ = 0;
  std::uint64_t coming_ = 1;
};

}  // namespace

void write_dense_registers(Writer& writer, const Registers& registers) {
  const std::span<const DenseCell> cells = registers.cells<DenseCell>();
  const std::array numbers = {code_number(registers, 0), code_number(registers, 1)};
  writer.fixed(static_cast<std::uint8_t>(registers.ceiling()));
  writer.fixed(static_cast<std::uint8_t>(numbers[0] | numbers[1] << 4));
  const std::size_t size = cells.size() / kStreams;
  Bytes stream(registers.host(), size / 4 * kMostBytesPerQuad + 8);
  for (std::size_t i = 0; i < kStreams; ++i) {
    const DenseCell last = first_cell_from(registers.ceiling(), i / 2, registers.scale());
    const char* const end = write_stream(cells.subspan(i * size, size), last,
                                         QuadCode::numbered(numbers[i / 2]), stream.data());
    const std::string_view bytes(stream.data(), end);
    writer.varint(bytes.size());
    writer.bytes(bytes);
  }
}

Registers read_dense_registers(Reader& reader, Host& host, const Params& params, double threshold) {
  const DenseCell cap = narrow<DenseCell>(CellGrid(params).cap());
  const int ceiling = reader.fixed<std::uint8_t>();
  reader.require(ceiling > kLeastDenseCell && ceiling <= cap + 1, "its ceiling is out of range");
  const unsigned both = reader.fixed<std::uint8_t>();
  const std::array numbers = {both & 15, both >> 4};
  reader.require(std::max(numbers[0], numbers[1]) < QuadCode::kCodes,
                 "its registers' code is unknown");

  // No word is shorter than 4 bits, so what is allocated stays in proportion to what was read.
  const std::size_t size = params.k() / kStreams;
  std::array<std::string_view, kStreams> streams;
  for (std::string_view& stream : streams) {
    stream = reader.bytes(reader.varint());
    reader.require(stream.size() >= size / 8, "its registers end too early");
  }
  const PaddedBits bits(host, {streams.front().begin(), streams.back().end()}, size / 4);
  const auto position_of = [&](const char* byte) {
    return 8 * static_cast<std::size_t>(byte - streams.front().data());
  };

  Registers registers = Registers::unfilled(host, params, threshold);
  registers.set_ceiling(ceiling);
  const std::span<DenseCell> cells = registers.cells<DenseCell>();
  const std::array codes = {&QuadCode::numbered(numbers[0]), &QuadCode::numbered(numbers[1])};
  const std::array lasts = {first_cell_from(ceiling, 0, registers.scale()) * kEachByte,
                            first_cell_from(ceiling, 1, registers.scale()) * kEachByte};
  std::array<StreamReader, kStreams> readers;
  for (std::size_t i = 0; i < kStreams; ++i) {
    readers[i] = StreamReader(position_of(streams[i].data()));
  }
  const char* const data = bits.data();
  for (std::size_t at = 0; at < size; at += 4 * StreamReader::kWordsPerLoad) {
#pragma GCC unroll 4
    for (StreamReader& stream : readers) stream.load(data, stream.position());
#pragma GCC unroll 16
    for (std::size_t turn = 0; turn < kStreams * StreamReader::kWordsPerLoad; ++turn) {
      const std::size_t i = turn % kStreams;
      // A cell that is too deep wraps to 128 or more, which the range check below refuses.
      const std::uint32_t four = lasts[i / 2] - readers[i].next(bits, *codes[i / 2]);
      std::memcpy(&cells[i * size + at + turn / kStreams * 4], &four, sizeof four);
    }
  }

  for (std::size_t i = 0; i < kStreams; ++i) {
    const std::size_t spare =
        position_of(streams[i].data() + streams[i].size()) - readers[i].position();
    reader.require(spare < 8, "a stream of registers has the wrong length");
    reader.require((streams[i].back() & ((1 << spare) - 1)) == 0, "spare bits are not zero");
  }
  // The counts take cells as signed, so a wrapped one is below the least.
  const Kernels& kernel = kernels(host);
  reader.require(kernel.count_below(cells, kLeastDenseCell) == 0 &&
                     (ceiling < cap || kernel.count_below(cells, cap + 1) == cells.size()),
                 "a register is out of range");
  reader.require(find_ceiling(host, cells, ceiling) == ceiling,
                 "its ceiling is not that of its registers");
  reader.require(numbers[0] == code_number(registers, 0) && numbers[1] == code_number(registers, 1),
                 "its registers are not in the code that fits them");
  return registers;
}

}  // namespace msketch::max
