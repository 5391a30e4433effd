// Indexes and generated columns may hold these answers, so no platform or release may change a bit.
#include <gtest/gtest.h>

#include <bit>

#include "core/sum/product.hpp"
#include "core/sum/ranges.hpp"
#include "support/heap_host.hpp"
#include "test/core/sum/rows.hpp"

namespace msketch::test {
namespace estimates_golden_test {

struct Digest {
  void add(auto number) { word = mix(word + kGolden + std::bit_cast<std::uint64_t>(number)); }
  std::uint64_t word = 0;
};

struct Digests {
  Digest points, floors, products, ranges, quantiles;
};

// Too many keys to peel them all. The largest scale takes sums beyond a double's precision.
Digests digests_of(CodePath path) {
  HeapHost host(path);
  Digests digests;
  const sum::Params params = sum::Params::make(32, 0, 20, 7);
  const auto sketch = [&](std::int64_t scale, std::int64_t step, std::int64_t keys) {
    SumRows rows;
    for (std::int64_t i = 1; i <= keys; ++i) rows.push_back({number_key(i * step), scale / i});
    return sum::Recovered(sketch_of(host, params, rows));
  };
  for (const std::int64_t scale : {10007LL, 1000000007LL, 1LL << 58}) {
    const sum::Recovered a = sketch(scale, 37, 3000);
    EXPECT_FALSE(a.exact());
    digests.floors.add(a.floor());
    for (std::int64_t i = 0; i < 300; ++i) {
      digests.points.add(a.point(number_key(i * 37).view()).value);
      digests.ranges.add(sum::range_sum(a, i * 11, i * 701).value);
      digests.quantiles.add(sum::quantile(a, static_cast<double>(i) / 299));
    }
    for (const std::int64_t keys : {20, 2000}) {
      digests.products.add(sum::inner_product(host, a, sketch(scale, 74, keys), 0).estimate);
    }
  }
  return digests;
}

TEST(SumGolden, Estimates) {
  for (const CodePath path : available_code_paths()) {
    const Digests digests = digests_of(path);
    EXPECT_EQ(digests.points.word, 0x57f71ed562e710aeU);
    EXPECT_EQ(digests.floors.word, 0x640bfcb80a87c513U);
    EXPECT_EQ(digests.products.word, 0xb3f0d398853086dcU);
    EXPECT_EQ(digests.ranges.word, 0x4bd7fd059b8632c0U);
    EXPECT_EQ(digests.quantiles.word, 0x9069caf352b93487U);
  }
}

}  // namespace estimates_golden_test
}  // namespace msketch::test
