#include <gtest/gtest.h>

#include <cfloat>
#include <cmath>
#include <functional>

#include "core/base/sort.hpp"
#include "core/keys/hash.hpp"
#include "core/math/extended_double.hpp"
#include "core/math/portable_math.hpp"
#include "core/math/reproducible.hpp"
#include "core/storage/packed.hpp"
#include "support/heap_host.hpp"
#include "support/random.hpp"
#include "test/support/errors.hpp"

namespace msketch::test {
namespace primitives_test {

constexpr Format kFormat = {"test", 't', 1};

TEST(Hash, MatchesPublishedValues) {
  EXPECT_EQ(KeyHasher(0)(std::string_view("abc")), 0x78af5f94892f3950U);
  EXPECT_EQ(mix(kGolden), 0xe220a8397b1dcdafU);
}

TEST(Hash, OfANumberIsTheLibrarysOfItsBytes) {
  Random random(1);
  for (int i = 0; i < 1000; ++i) {
    const KeyHasher hasher(static_cast<std::int64_t>(random.word()));
    const auto number = static_cast<std::int64_t>(random.word()) >> i % 64;
    ASSERT_EQ(hasher(number),
              hasher(std::string_view(reinterpret_cast<const char*>(&number), sizeof number)));
  }
}

TEST(PortableMath, LogIsCloseToLibm) {
  Random random(1);
  for (int i = 0; i < 100000; ++i) {
    const double u = std::ldexp(random.uniform(), -static_cast<int>(random.below(44)));
    for (const double x : {u, 1 - u}) {
      if (x == 1) continue;
      ASSERT_NEAR(minus_log(x) / -std::log(x), 1, 1e-7) << x;
    }
  }
}

TEST(PortableMath, PowerIsCloseToLibmAndNeverDecreases) {
  Random random(2);
  for (const double alpha : {0.01, 0.3, 1.0, 1.5, 2.0, 100.0}) {
    for (int i = 0; i < 100000; ++i) {
      // Half the pairs straddle a seam of the range reduction.
      const std::uint64_t exponent = random.below(2046) << kMantissaBits;
      const std::uint64_t seam = random.pick({kMantissaMask, kRootHalfBits & kMantissaMask});
      const std::uint64_t bits = exponent + (i % 2 == 0 ? seam : 1 + random.below(kMantissaMask));
      const SplitDouble low = monotone_power(double_of(bits), alpha);
      const SplitDouble high = monotone_power(double_of(bits + (1 << 20)), alpha);
      ASSERT_LE(std::pair(low.exponent, low.mantissa), std::pair(high.exponent, high.mantissa));
      const double log2 = low.exponent + std::log2(low.mantissa);
      ASSERT_NEAR(log2 / alpha, std::log2(double_of(bits)), kPowerBlur);
    }
  }
}

// The error in units of the last place, against the C library's long double.
double ulps(double result, long double truth) {
  return static_cast<double>(std::abs(result - truth) / std::ldexp(1.0L, std::ilogb(truth) - 52));
}

TEST(Reproducible, FunctionsAreNearlyCorrectlyRounded) {
  Random random(5);
  for (int i = 0; i < 100000; ++i) {
    const double x = std::exp2((random.uniform() - 0.5) * random.pick({1e-9, 2.0, 18.0}));
    const double alpha = random.pick({0.01, 0.5, 1.5, 2.0, 3.0, 100.0, 0.01 + random.uniform()});
    const long double long_x = x;
    ASSERT_LE(ulps(ExtendedDouble::power(x, alpha).to_double(), std::pow(long_x, alpha * 1.0L)),
              0.52);
    ASSERT_LE(ulps(ExtendedDouble(x).root(4).to_double(), std::sqrt(std::sqrt(long_x))), 0.52);
    ASSERT_LE(ulps(reproducible::log(x), std::log(long_x)), 0.52) << x;
    const double y =
        (random.uniform() - 0.5) * random.pick({1e-200, 1e-12, 1.0, 1.9, 200.0, 1400.0});
    ASSERT_LE(ulps(reproducible::exp(y), std::exp(y * 1.0L)), 0.52) << y;
    ASSERT_LE(ulps(reproducible::expm1(y), std::expm1(y * 1.0L)), 0.52) << y;
    if (y > -1) {
      ASSERT_LE(ulps(reproducible::log1p(y), std::log1p(y * 1.0L)), 0.52) << y;
    }
    const double order = 0.01 + 0.49 * random.uniform();
    ASSERT_LE(ulps(reproducible::log_gamma_1p(-order), std::lgamma(1.0L - order)), 4) << order;
  }
  EXPECT_EQ(ExtendedDouble::power(49, 1.5).to_double(), 343);
  EXPECT_EQ(reproducible::exp(1e300), HUGE_VAL);
  EXPECT_EQ(reproducible::expm1(-1e300), -1);
}

TEST(ExtendedDouble, ReachesBeyondDouble) {
  const ExtendedDouble huge = ExtendedDouble::power(1e308, 100);
  EXPECT_NEAR((huge + huge).root(100).to_result() / 1e308, std::pow(2, 0.01), 1e-14);
  EXPECT_EQ(error_of([&] { huge.to_result(); }), ErrorKind::out_of_range);
  EXPECT_EQ(error_of([] { ExtendedDouble::power(1e-300, 2).to_result(); }),
            ErrorKind::out_of_range);
  EXPECT_EQ(ExtendedDouble::power(DBL_TRUE_MIN, 100).root(100).to_result(), DBL_TRUE_MIN);
  EXPECT_EQ(ExtendedDouble(169).root(2).to_result(), 13);
  EXPECT_TRUE(ExtendedDouble(1) < huge && ExtendedDouble() < ExtendedDouble::power(1e-308, 100));
}

TEST(Order, AgreesWithTheStandardLibrary) {
  Random random(3);
  HeapHost host;
  for (int trial = 0; trial < 300; ++trial) {
    std::vector<std::uint64_t> items(1 + random.below(trial < 200 ? 50 : 20000));
    const auto distinct = random.pick<std::size_t>({1, 3, 1000000});
    for (std::uint64_t& item : items) item = random.below(distinct);
    std::vector<std::uint64_t> sorted = items;
    std::sort(sorted.begin(), sorted.end());
    const std::size_t nth = random.below(items.size());
    select_nth(host, std::span(items), nth, std::less<>());
    ASSERT_EQ(items[nth], sorted[nth]);
    ASSERT_EQ(*std::max_element(items.data(), &items[nth] + 1), sorted[nth]);
    sort_items(host, std::span(items), std::less<>());
    ASSERT_EQ(items, sorted);
  }
}

TEST(Packed, RoundTripsAtEveryWidthAndLength) {
  Random random(4);
  HeapHost host;
  for (unsigned width = 0; width <= 64; ++width) {
    for (std::size_t count = 1; count < 150; ++count) {
      std::vector<std::uint64_t> numbers(count);
      const std::size_t shift = random.below(65 - std::max(width, 1U));
      for (std::uint64_t& n : numbers) n = ~((random.word() & low_bits(width)) << shift);
      Writer writer(host, kFormat, 0);
      write_packed(writer, count, [&](std::size_t i) { return numbers[i]; });
      const Bytes bytes = std::move(writer).finish();
      Reader reader(view(bytes), kFormat);
      std::vector<std::uint64_t> read(count);
      PackedArray(reader, count).each([&](std::size_t i, std::uint64_t n) { read[i] = n; });
      reader.finish();
      ASSERT_EQ(read, numbers);
    }
  }
}

TEST(Wire, VarintsHaveOneForm) {
  const auto read = [](const std::string& bytes) {
    return Reader("t\1" + bytes, kFormat).varint();
  };
  EXPECT_EQ(read("\xac\x02"), 300U);
  EXPECT_EQ(read(std::string(9, '\xff') + '\1'), UINT64_MAX);
  for (const std::string& bad : {std::string("\x81\0", 2), std::string("\x81"),
                                 std::string(9, '\xff') + '\2', std::string(11, '\x80')}) {
    EXPECT_EQ(error_of([&] { read(bad); }), ErrorKind::malformed_bytes);
  }
}

// ASCII is skipped a word at a time, so each case is tried at every place in a longer text.
TEST(Key, TextMustBeUtf8) {
  const auto expect = [](std::string_view part, bool is_valid) {
    for (std::size_t before = 0; before < 18; ++before) {
      for (std::size_t after = 0; after < 18; ++after) {
        const std::string text = std::string(before, 'a').append(part).append(after, 'z');
        ASSERT_EQ(is_canonical(Key::of_bytes(KeyType::text, text)), is_valid) << text;
      }
    }
  };
  for (const char* good : {"", "a", "\xc2\x80", "\xed\x9f\xbf", "\xf4\x8f\xbf\xbf"}) {
    expect(good, true);
  }
  for (const char* bad : {"\x80", "\xc1\xbf", "\xc2", "\xe0\x9f\xbf", "\xed\xa0\x80",
                          "\xf0\x8f\xbf\xbf", "\xf4\x90\x80\x80", "\xf8\x88\x80\x80\x80"}) {
    expect(bad, false);
  }
  expect({"\0", 1}, false);
}

}  // namespace primitives_test
}  // namespace msketch::test
