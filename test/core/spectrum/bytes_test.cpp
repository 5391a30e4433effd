// What a spectrum stores: the same bytes however it was built, and no others accepted.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "core/keys/hash.hpp"
#include "support/heap_host.hpp"
#include "support/random.hpp"
#include "test/core/spectrum/values.hpp"
#include "test/support/errors.hpp"
#include "test/support/keys.hpp"

namespace msketch::test {
namespace bytes_test {

std::string with_header(const std::vector<std::uint64_t>& numbers) {
  std::string bytes = "T\x01";
  for (std::uint64_t number : numbers) {
    for (; number >= 128; number /= 128) bytes += static_cast<char>(128 + number % 128);
    bytes += static_cast<char>(number);
  }
  return bytes;
}

// Follows docs/format.md, not the core.
std::string documented_bytes(const Values& values) {
  std::map<int, std::uint64_t> counts;
  std::vector<std::uint64_t> numbers = {0};
  for (const double value : values) {
    if (value == 0) continue;
    int exponent = 0;
    const double mantissa = 2 * std::frexp(value, &exponent);
    ++counts[64 * (exponent - 1) + static_cast<int>(std::floor(64 * (mantissa - 1) + 0.5))];
    ++numbers[0];
  }
  int previous = -68737;
  for (const auto& [bucket, count] : counts) {
    numbers.insert(numbers.end(), {static_cast<std::uint64_t>(bucket - previous - 1), count});
    previous = bucket;
  }
  return with_header(numbers);
}

std::string agreed_bytes(const Values& values) {
  HeapHost host;
  std::string bytes = bytes_of(spectrum_of(host, values));
  EXPECT_EQ(hex(bytes), hex(documented_bytes(values)));
  return bytes;
}

// Every bucket that a double can reach.
Values all_of_float8() {
  Values values = {DBL_MAX};
  for (int exponent = -1074; exponent <= 1023; ++exponent) {
    for (int step = 0; step < 64; ++step) values.push_back(std::ldexp(1 + step / 64.0, exponent));
  }
  return values;
}

// Stored bytes are a promise: a failure in this suite means that the format changed.
TEST(SpectrumGolden, SmallValues) {
  EXPECT_EQ(hex(agreed_bytes({0})), "540100");
  EXPECT_EQ(hex(agreed_bytes({1, 3, 3, 10})), "540104809904015f026f01");
  EXPECT_EQ(hex(agreed_bytes({DBL_TRUE_MIN, DBL_MAX})), "5401020001ff980801");
  Values values(200, 1);
  for (int i = 0; i < 12; ++i) values.push_back(1000.0 / (i + 3));
  EXPECT_EQ(hex(agreed_bytes(values)),
            "5401d401809904c80186030105010501070108010a010d0109010b01100118011501");
}

TEST(SpectrumGolden, HalvesRoundUpwards) {
  const double half = 1 + 1.0 / 128;
  EXPECT_EQ(hex(agreed_bytes({std::nextafter(half, 0), half})), "540102809904010001");
  EXPECT_EQ(hex(agreed_bytes({2 - 1.0 / 128, 2})), "540102c0990402");
}

TEST(SpectrumGolden, EveryBucket) {
  const std::string bytes = agreed_bytes(all_of_float8());
  EXPECT_EQ(XXH3_64bits(bytes.data(), bytes.size()), 0x94dbfd86d664c866U);
}

Values random_values(Random& random) {
  const double octaves = random.pick({0.0, 0.1, 3.0, 40.0, 1000.0});
  const double outliers = random.pick({0.0, 0.0, 0.001, 0.5});
  Values values(random.pick({1, 2, 5, 40, 700, 6000}));
  for (double& value : values) {
    value = random.uniform() < outliers
                ? random.pick({0.0, DBL_TRUE_MIN, 1e-310, 1e-9, 1e9, DBL_MAX})
                : std::exp2(octaves * (2 * random.uniform() - 1));
  }
  return values;
}

// Splits the values at random, and joins the parts in each of the ways that SQL does.
spectrum::Spectrum by_merge_tree(Host& host, const Values& values, Random& random) {
  if (values.size() < 2 || random.below(4) == 0) return spectrum_of(host, values);
  const auto cut = values.begin() + random.below(values.size());
  const spectrum::Spectrum left = by_merge_tree(host, {values.begin(), cut}, random);
  const Values rest(cut, values.end());
  if (random.below(2) == 0) return spectrum::unite(left, by_merge_tree(host, rest, random));
  spectrum::Builder builder(host);
  for (const double value : rest) builder.add(value);
  builder.merge(spectrum::Builder(spectrum::decode(host, bytes_of(left))));
  return builder.finish(host);
}

TEST(SpectrumOneAnswer, ForAnyOrderOrMergeTree) {
  HeapHost host;
  for (int seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Values values = random_values(random);
    const std::string expected = agreed_bytes(values);
    ASSERT_EQ(bytes_of(by_merge_tree(host, values, random)), expected);
    std::sort(values.begin(), values.end());
    ASSERT_EQ(bytes_of(spectrum_of(host, values)), expected);
    ASSERT_EQ(bytes_of(by_merge_tree(host, values, random)), expected);
    std::reverse(values.begin(), values.end());
    ASSERT_EQ(bytes_of(spectrum_of(host, values)), expected);
  }
}

TEST(SpectrumMemory, IsInProportionToTheRowsAndHasALimit) {
  Random random(1);
  Values upwards = all_of_float8();
  std::sort(upwards.begin(), upwards.end());
  Values shuffled = upwards;
  random.shuffle(shuffled);
  for (const Values& values : {upwards, Values(upwards.rbegin(), upwards.rend()), shuffled}) {
    HeapHost host;
    spectrum::Builder builder(host);
    std::size_t rows = 0;
    for (const double value : values) {
      builder.add(value);
      ASSERT_LE(host.held(), 96 * ++rows);
    }
    EXPECT_LE(host.held(), 1'600'000U);
    EXPECT_LE(host.most_held(), 2'700'000U);
  }
}

std::optional<ErrorKind> decoding_error(const std::string& bytes) {
  HeapHost host;
  return error_of([&] { spectrum::decode(host, bytes); });
}

TEST(SpectrumCodec, AcceptsValuesAtItsLimits) {
  EXPECT_EQ(decoding_error(with_header({INT64_MAX, 134272, INT64_MAX})), std::nullopt);
  EXPECT_EQ(decoding_error(with_header({2, 134271, 1, 0, 1})), std::nullopt);
}

TEST(SpectrumCodec, RefusesEachFault) {
  constexpr std::uint64_t kTooMany = std::uint64_t{1} << 63;
  for (const std::string& bytes : {
           with_header({kTooMany, 0, kTooMany}),
           with_header({1, 134273, 1}),                  // past the last bucket
           with_header({2, 134272, 1, 0, 1}),            // and by a second step
           with_header({2, 5, 1, UINT64_MAX, 1}),        // a gap that would wrap to the same bucket
           with_header({1, std::uint64_t{1} << 32, 1}),  // and one that would wrap to 0
           with_header({1, 0, 0, 0, 1}),                 // an empty bucket
           with_header({1, 0, 2, 0, UINT64_MAX}),        // counts whose sum wraps to the total
           with_header({3, 0, 1, 0, 1}),                 // too few rows
           with_header({1, 0, 1, 0, 1}),                 // too many
           with_header({}) + std::string("\x80\x00", 2),
       }) {
    EXPECT_EQ(decoding_error(bytes), ErrorKind::malformed_bytes) << hex(bytes);
  }
}

TEST(SpectrumCodec, RefusesEveryPrefix) {
  const std::string bytes = agreed_bytes(zipf_values(500));
  for (std::size_t size = 0; size < bytes.size(); ++size) {
    EXPECT_EQ(decoding_error(bytes.substr(0, size)), ErrorKind::malformed_bytes) << size;
  }
}

TEST(SpectrumBuilder, RefusesARowTooManyAndKeepsWhatItHas) {
  HeapHost host;
  spectrum::Builder builder(spectrum::decode(host, with_header({INT64_MAX - 1, 0, INT64_MAX - 1})));
  builder.add(DBL_TRUE_MIN);
  builder.add(0);
  EXPECT_EQ(error_of([&] { builder.add(DBL_TRUE_MIN); }), ErrorKind::out_of_range);
  EXPECT_EQ(error_of([&] { builder.merge(spectrum_of(host, {1})); }), ErrorKind::out_of_range);
  EXPECT_EQ(bytes_of(builder.finish(host)), with_header({INT64_MAX, 0, INT64_MAX}));
}

}  // namespace bytes_test
}  // namespace msketch::test
