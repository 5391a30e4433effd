// The Huffman codes of dense registers. Frozen by docs/format.md.
//
// A cell carries 1.9 bits, so a whole number of bits for each would waste too much. Four at a time,
// a quad, waste under 1%, and decode with one table look-up. Each is a digit: how many cells it
// lies below the ceiling, where the last digit stands for that many or more.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace msketch::max {

class QuadCode {
 public:
  static constexpr unsigned kDigits = 6;
  static constexpr unsigned kQuads = kDigits * kDigits * kDigits * kDigits;
  static constexpr unsigned kLongestWord = 24;
  static constexpr unsigned kShortBits = 13;

  // The digits' shares depend on where the sum lies between two powers of four, so there are
  // several codes. Each is made on first use.
  static constexpr unsigned kCodes = 8;
  static const QuadCode& numbered(unsigned number);

  struct Word {
    std::uint32_t bits : kLongestWord;
    std::uint32_t length : 32 - kLongestWord;
  };

  // Quads are numbered in base 6, the first digit least significant.
  Word word_of(unsigned quad) const { return words_[quad]; }

  // The next two take the coming bits of a stream, the first one highest.

  struct Short {
    std::uint32_t octaves;  // twice each depth, a byte each
    unsigned length;        // 0 unless the word is short, even with the runs of zeros after it
  };

  // The next word waits only for the length, so the lengths have a small table of their own.
  Short find_short(std::uint64_t bits) const {
    const std::size_t index = bits >> (64 - kShortBits);
    return {short_octaves_[index], short_length_[index]};
  }

  struct Found {
    std::uint32_t digits;  // a byte each
    unsigned length;
  };

  // Any bits start with some word.
  Found find(std::uint64_t bits) const {
    const auto padded = static_cast<std::uint32_t>(bits >> (64 - kLongestWord));
    unsigned length = least_length_[bits >> (64 - kShortBits)];
    // The first bits nearly always tell the length, or leave only two.
    length += first_word_[length + 1] <= padded ? 1 : 0;
    while (first_word_[length + 1] <= padded) ++length;
    const std::uint32_t offset = (padded - first_word_[length]) >> (kLongestWord - length);
    return {in_order_[first_place_[length] + offset], length};
  }

  explicit QuadCode(const std::array<std::uint64_t, kDigits>& digit_weights);

 private:
  void add_short(std::array<unsigned, 4> depths, std::size_t first, Word word);

  std::array<Word, kQuads> words_{};
  std::array<std::uint32_t, 1 << kShortBits> short_octaves_{};
  std::array<std::uint8_t, 1 << kShortBits> short_length_{};
  std::array<std::uint8_t, 1 << kShortBits> least_length_{};

  // The digits of the quads in the order of their words. For each length, where its quads start
  // there, and its first word, padded to the longest length.
  std::array<std::uint32_t, kQuads> in_order_{};
  std::array<std::uint16_t, kLongestWord + 2> first_place_{};
  std::array<std::uint32_t, kLongestWord + 2> first_word_{};
};

}  // namespace msketch::max
