// What the cache keeps under each pattern of use, and that it holds to its limit.
#include "core/cache/reuse_cache.hpp"

#include <gtest/gtest.h>

#include <stdexcept>
#include <string>

#include "support/heap_host.hpp"

namespace msketch::test {
namespace reuse_cache_test {

constexpr std::size_t kValueBytes = 10000;
constexpr std::size_t kLimit = 105 * kValueBytes;  // room for about 100 values

struct Value {
  Buffer<char> ballast;
  int number;
};

class ReuseCacheTest : public testing::Test {
 protected:
  using Cache = ReuseCache<Value>;

  Cache::Pin fetch(Cache& cache, int number, const std::string& label, std::size_t limit = kLimit) {
    bool is_new = false;
    Cache::Pin pin = cache.fetch(label, limit, [&](Host& own) {
      is_new = true;
      return Value{Buffer<char>(own, kValueBytes), number};
    });
    EXPECT_TRUE(!pin || (*pin).number == number);
    hits_ += pin && !is_new ? 1 : 0;
    return pin;
  }

  // Returns how many of the values were there.
  int go_round(Cache& cache, int first, int count, int rounds = 1) {
    for (int round = 0; round < rounds; ++round) {
      hits_ = 0;
      for (int i = first; i < first + count; ++i) fetch(cache, i, std::to_string(i));
      EXPECT_LE(host_.held(), kLimit);
    }
    return hits_;
  }

  HeapHost host_;
  Cache cache_{host_};
  int hits_ = 0;
};

TEST_F(ReuseCacheTest, AScanLeavesNothing) {
  const std::size_t before = host_.held();
  EXPECT_EQ(go_round(cache_, 0, 50000), 0);
  EXPECT_EQ(host_.most_held(), before);
}

TEST_F(ReuseCacheTest, ARoundThatFitsIsKeptWhole) { EXPECT_EQ(go_round(cache_, 0, 90, 10), 90); }

TEST_F(ReuseCacheTest, ALongerRoundKeepsAsManyAsFit) {
  for (const int count : {110, 200, 1000}) {
    Cache cache(host_);
    EXPECT_GE(go_round(cache, 0, count, 10), 95) << count;
  }
}

TEST_F(ReuseCacheTest, ValuesThatAreNoLongerUsedMakeWay) {
  go_round(cache_, 0, 200, 5);
  EXPECT_EQ(go_round(cache_, 1000, 50, 10), 50);
}

TEST_F(ReuseCacheTest, ValuesOnTrialAreMadeOnceAndTakeLittleRoom) {
  Cache cache(host_, 21 * kValueBytes);
  EXPECT_EQ(go_round(cache, 0, 5000), 0);
  EXPECT_LE(host_.most_held(), 25 * kValueBytes);
  EXPECT_EQ(go_round(cache, 10000, 20, 2), 20);
  EXPECT_GE(go_round(cache, 20000, 300, 10), 90);
}

TEST_F(ReuseCacheTest, LongLabelsThatDifferInOneByteAreToldApart) {
  for (int round = 0; round < 10; ++round) {
    hits_ = 0;
    for (int i = 0; i < 50; ++i) fetch(cache_, i, std::string(1000, 'a').replace(100 + i, 1, "b"));
  }
  EXPECT_EQ(hits_, 50);
}

TEST_F(ReuseCacheTest, AValueLargerThanTheLimitIsKeptWhileInUse) {
  for (int i = 0; i < 5; ++i) fetch(cache_, 1, "first", 0);
  EXPECT_EQ(hits_, 3);
  {
    const Cache::Pin first = fetch(cache_, 1, "first", 0);
    for (int i = 0; i < 5; ++i) fetch(cache_, 2, "second", 0);
    EXPECT_EQ((*first).number, 1);
    EXPECT_GT(host_.held(), 2 * kValueBytes);
  }
  fetch(cache_, 3, "third", 0);
  EXPECT_LT(host_.held(), 2 * kValueBytes);
}

TEST_F(ReuseCacheTest, AFailureLeavesItWhole) {
  go_round(cache_, 0, 10, 3);
  fetch(cache_, 10, "10");
  const std::size_t before = host_.held();
  const auto fail = [](Host&) -> Value { throw std::runtime_error("malformed"); };
  EXPECT_THROW(cache_.fetch("10", kLimit, fail), std::runtime_error);
  EXPECT_EQ(host_.held(), before);
  EXPECT_EQ(go_round(cache_, 0, 11, 2), 11);
}

TEST_F(ReuseCacheTest, ImprovesPopularValuesOnceAndWithinTheLimit) {
  int improved = 0;
  const auto go_round_improving = [&](int rounds) {
    for (int i = 0; i < 80 * rounds; ++i) {
      cache_.fetch(
          std::to_string(i % 80), kLimit,
          [](Host& own) {
            return Value{Buffer<char>(own, kValueBytes), 0};
          },
          [&](Value& value) {
            EXPECT_EQ(value.number++, 0);
            value.ballast.resize(2 * kValueBytes);
            ++improved;
          });
    }
  };
  go_round_improving(3);
  EXPECT_EQ(improved, 0);
  go_round_improving(20);
  EXPECT_GT(improved, 10);
  EXPECT_LE(cache_.held(), kLimit + kValueBytes);
}

}  // namespace reuse_cache_test
}  // namespace msketch::test
