#include <gtest/gtest.h>

#include <cmath>

#include "core/max/codec/sketch_codec.hpp"
#include "support/random.hpp"
#include "test/core/max/forgery.hpp"
#include "test/support/errors.hpp"

namespace msketch::test {
namespace codec_test {

const max::Params kFine = max::Params::make(1, 16, 3, 6, 0);

std::string sample(KeyType type, std::uint32_t keys, const max::Params& params = kFine) {
  MaxRows rows;
  const double first = params.sample > 0 ? 1 : 1.5;
  for (std::uint32_t i = 0; i < keys; ++i) rows.push_back({nth_key(type, i), first + i});
  HeapHost host;
  return bytes_of(sketch_of(host, params, rows));
}

std::vector<std::string> samples_of_every_form() {
  std::vector<std::string> all;
  for (const max::Params& params :
       {kFine, max::Params::make(1, 256, 3, 0, 0), max::Params::make(1, 256, 3, 0, 0, 5)}) {
    for (const KeyType type : kKeyTypes) {
      for (const std::uint32_t keys : {0, 1, 4, 30}) all.push_back(sample(type, keys, params));
    }
  }
  return all;
}

std::optional<ErrorKind> verdict(const std::string& bytes) {
  HeapHost host;
  return error_of([&] { max::decode(host, bytes); });
}

TEST(MaxCodec, AcceptsOnlyBytesThatEncodeBackToThemselves) {
  HeapHost host;
  std::size_t accepted = 0;
  std::size_t refused = 0;
  for (const std::string& good : samples_of_every_form()) {
    for (std::size_t bit = 0; bit < 8 * good.size(); ++bit) {
      std::string bytes = good;
      bytes[bit / 8] = static_cast<char>(bytes[bit / 8] ^ 1 << bit % 8);
      if (verdict(bytes)) {
        ++refused;
      } else {
        ++accepted;
        ASSERT_EQ(hex(bytes_of(max::decode(host, bytes))), hex(bytes));
      }
    }
  }
  EXPECT_GT(accepted, 0U);
  EXPECT_GT(refused, 0U);
}

TEST(MaxCodec, RefusesEveryTruncationAndAnyExtension) {
  for (const std::string& good : samples_of_every_form()) {
    for (std::size_t size = 0; size < good.size(); ++size) {
      EXPECT_EQ(verdict(good.substr(0, size)), ErrorKind::malformed_bytes);
    }
    EXPECT_EQ(verdict(good + '\0'), ErrorKind::malformed_bytes);
  }
}

TEST(MaxCodec, RefusesStatesThatNoRowsCouldGive) {
  const std::string full = sample(KeyType::bigint, 30);
  ASSERT_EQ(verdict(full), std::nullopt);
  constexpr std::size_t kThreshold = 25;
  constexpr std::size_t kLeastValue = 37;
  const std::string one_key = sample(KeyType::text, 1);
  for (const std::string& bytes : {
           patched(full, 2, '\0'),                        // no key type
           patched(full, 2, '\5'),                        // keys too large for dates
           patched(full, 4, '\2'),                        // cells finer than the resolution
           patched(full, 5, std::uint32_t{4}),            // a head shorter than top
           patched(full, 9, std::nan("")),                // alpha
           patched(full, kThreshold, 1000.0),             // a head below the threshold
           patched(full, kThreshold, -1.0),               //
           patched(one_key, kThreshold, -0.0),            //
           patched(one_key, kLeastValue, 0.0),            //
           patched(one_key, kLeastValue, HUGE_VAL),       //
           patched(one_key, one_key.size() - 1, '\xff'),  // not UTF-8
           patched(one_key, one_key.size() - 1, '\0'),    //
           patched(sample(KeyType::bigint, 0), 2, '\1'),  // a key type but no keys
       }) {
    EXPECT_EQ(verdict(bytes), ErrorKind::malformed_bytes) << hex(bytes);
  }
  EXPECT_EQ(verdict(patched(full, 1, '\3')), ErrorKind::unsupported);
}

constexpr std::size_t kLengthWord = 4;

TEST(MaxCodec, FullDefaultSketchesFitTheirBudget) {
  Random random(1);
  HeapHost host;
  for (int trial = 0; trial < 100; ++trial) {
    MaxRows any;
    MaxRows whole;
    for (std::size_t i = 0, keys = 257 + random.below(5000); i < keys; ++i) {
      any.push_back({{KeyType::bigint, static_cast<std::int64_t>(random.word()), ""},
                     random.lognormal(trial)});
      whole.push_back({{KeyType::bigint, static_cast<std::int64_t>(random.below(1000000)), ""},
                       std::floor(std::pow(1e6, random.uniform()))});
    }
    EXPECT_LE(bytes_of(sketch_of(host, {}, any)).size() + kLengthWord, 5400U);
    EXPECT_LE(bytes_of(sketch_of(host, {}, whole)).size() + kLengthWord, 5000U);
  }
}

// The largest head spans all keys and all values. The registers' size depends on where their sum
// lies between two powers of two.
TEST(MaxCodec, DenseDefaultSketchesFitTheirBudget) {
  Random random(1);
  HeapHost host;
  const auto size_with = [&](std::size_t large, std::size_t small, double value) {
    MaxRows rows = {{{KeyType::bigint, INT64_MIN, ""}, 1.7e308}};
    for (std::size_t i = 1; i < large + small; ++i) {
      const auto key = static_cast<std::int64_t>(random.word() >> 1);
      rows.push_back(
          {{KeyType::bigint, key, ""}, i < large ? value * (1 + random.uniform()) : value});
    }
    return bytes_of(sketch_of(host, dense_defaults(), rows)).size() + kLengthWord;
  };
  std::size_t largest = 0;
  for (int trial = 0; trial < 400; ++trial) {
    largest = std::max(largest, size_with(64, 449, 1e-300 * std::exp2(trial / 200.0)));
  }
  RecordProperty("largest", static_cast<int>(largest));
  EXPECT_LE(largest, 5120U);
  EXPECT_LT(size_with(512, 0, 1e-300), 8500U);
}

}  // namespace codec_test
}  // namespace msketch::test
