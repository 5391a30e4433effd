#include "core/max/codec/quad_code.hpp"

#include <algorithm>
#include <utility>

#include "core/base/assert.hpp"

namespace msketch::max {
namespace {

constexpr unsigned kDigits = QuadCode::kDigits;
constexpr unsigned kQuads = QuadCode::kQuads;

// Each digit's share of 1024, for exponential registers.
constexpr std::array<std::array<std::uint64_t, kDigits>, QuadCode::kCodes> kDigitWeights = {{
    {349, 433, 175, 50, 13, 4},
    {273, 463, 207, 60, 16, 5},
    {190, 482, 250, 76, 20, 7},
    {127, 481, 291, 92, 25, 8},
    {82, 462, 330, 110, 30, 10},
    {49, 431, 367, 129, 35, 12},
    {28, 388, 402, 150, 42, 14},
    {19, 360, 420, 164, 46, 16},
}};

// Every quad weighs at least this much, which keeps the rarest words short.
constexpr std::uint64_t kLeastWeight = 1 << 20;

std::array<unsigned, 4> digits_of(unsigned quad) {
  return {quad % kDigits, quad / kDigits % kDigits, quad / (kDigits * kDigits) % kDigits,
          quad / (kDigits * kDigits * kDigits)};
}

// Huffman's method. Joined nodes arise in order of weight, so two queues replace a heap.
std::array<std::uint8_t, kQuads> word_lengths(const std::array<std::uint64_t, kDigits>& of_digit) {
  std::array<std::pair<std::uint64_t, unsigned>, kQuads> leaves;
  for (unsigned quad = 0; quad < kQuads; ++quad) {
    std::uint64_t weight = 1;
    for (const unsigned digit : digits_of(quad)) weight *= of_digit[digit];
    leaves[quad] = {weight + kLeastWeight, quad};
  }
  std::sort(leaves.begin(), leaves.end());

  constexpr unsigned kNodes = 2 * kQuads - 1;
  std::array<std::uint64_t, kNodes> weights{};
  std::array<std::uint16_t, kNodes> parents{};
  for (unsigned i = 0; i < kQuads; ++i) weights[i] = leaves[i].first;
  unsigned leaf = 0;
  unsigned joined = kQuads;
  for (unsigned node = kQuads; node < kNodes; ++node) {
    for (int child = 0; child < 2; ++child) {
      const bool take_leaf = leaf < kQuads && (joined == node || weights[leaf] <= weights[joined]);
      const unsigned taken = take_leaf ? leaf++ : joined++;
      weights[node] += weights[taken];
      parents[taken] = static_cast<std::uint16_t>(node);
    }
  }

  std::array<std::uint8_t, kNodes> depths{};
  for (unsigned node = kNodes - 1; node-- > 0;) depths[node] = depths[parents[node]] + 1;
  std::array<std::uint8_t, kQuads> lengths{};
  for (unsigned i = 0; i < kQuads; ++i) lengths[leaves[i].second] = depths[i];
  return lengths;
}

template <unsigned number>
const QuadCode& made_once() {
  static const QuadCode code(kDigitWeights[number]);
  return code;
}

}  // namespace

const QuadCode& QuadCode::numbered(unsigned number) {
  constexpr auto kMakers = []<unsigned... each>(std::integer_sequence<unsigned, each...>) {
    return std::array{&made_once<each>...};
  }
  (std::make_integer_sequence<unsigned, kCodes>());
  return kMakers.at(number)();
}

// Enters a word in the short table with each run of zeros that can follow its last digits there.
void QuadCode::add_short(std::array<unsigned, 4> depths, std::size_t first, Word word) {
  while (first < depths.size() && depths[first] < kDigits - 1) ++first;
  if (first == depths.size()) {
    const std::uint32_t bytes = depths[0] | depths[1] << 8 | depths[2] << 16 | depths[3] << 24;
    const unsigned spare = kShortBits - word.length;
    std::fill_n(&short_octaves_[word.bits << spare], 1 << spare, 2 * bytes);
    std::fill_n(&short_length_[word.bits << spare], 1 << spare, unsigned{word.length});
    return;
  }
  for (; word.length < kShortBits; ++depths[first]) {
    word = {word.bits * 2U, word.length + 1U};
    add_short(depths, first + 1, {word.bits + 1U, word.length});
  }
}

// Words are canonical: they count upwards, in order of length and then of quad.
QuadCode::QuadCode(const std::array<std::uint64_t, kDigits>& digit_weights) {
  const std::array<std::uint8_t, kQuads> lengths = word_lengths(digit_weights);
  std::uint16_t place = 0;
  std::uint32_t padded = 0;
  for (unsigned length = 1; length < first_word_.size(); ++length) {
    first_place_[length] = place;
    first_word_[length] = padded;
    for (std::uint16_t quad = 0; quad < kQuads; ++quad) {
      if (lengths[quad] != length) continue;
      const std::array<unsigned, 4> digits = digits_of(quad);
      const std::uint32_t bytes = digits[0] | digits[1] << 8 | digits[2] << 16 | digits[3] << 24;
      in_order_[place++] = bytes;
      words_[quad] = {padded >> (kLongestWord - length), length};
      const std::uint32_t start = padded >> (kLongestWord - kShortBits);
      const unsigned starts = length < kShortBits ? 1 << (kShortBits - length) : 1;
      if (least_length_[start] == 0) std::fill_n(&least_length_[start], starts, length);
      if (length <= kShortBits) add_short(digits, 0, {words_[quad].bits, length});
      padded += 1U << (kLongestWord - length);
    }
  }
  MSKETCH_ASSERT(place == kQuads && padded == 1U << kLongestWord);
}

}  // namespace msketch::max
