// Answers from stored bytes against those from the decoded sketch.
#include "core/sum/stored_sketch.hpp"

#include <gtest/gtest.h>

#include <deque>
#include <set>

#include "core/sum/ranges.hpp"
#include "support/heap_host.hpp"
#include "test/core/sum/rows.hpp"

namespace msketch::test {
namespace stored_sketch_test {

// It gives no byte more than is asked for.
class Stored : public sum::StoredSketch {
 public:
  explicit Stored(const sum::Sketch& sketch) : bytes_(bytes_of(sketch)) {}

  std::size_t most_fetched = 0;

 private:
  std::string_view first(std::size_t count) override {
    most_fetched = std::max(most_fetched, std::min(count, bytes_.size()));
    return std::string_view(bytes_).substr(0, count);
  }

  std::string bytes_;
};

// Lists, the same keys as tables, and longer tables. Many have equal totals, and some differ only
// in their last counter.
std::vector<sum::Sketch> varied_sketches(Host& host) {
  std::vector<sum::Sketch> all;
  for (const sum::Params& params :
       {sum::Params::make(16, 16, 0, 0), sum::Params::make(16, 16, 0, -1),
        sum::Params::make(32, 0, 0, 0)}) {
    all.emplace_back(host, params);
    for (const KeyType type : {KeyType::bigint, KeyType::text}) {
      for (const std::uint32_t keys : {1, 6, 32, 96}) {
        for (const sum::Count total : {-96, 96, 96 << 20}) {
          for (const std::uint32_t first : {0, 1}) {
            all.push_back(sketch_of(host, params, sum_rows(type, first, keys, [&](auto i) {
                                      return total / keys + (keys == 1 ? 0 : i % 2 == 0 ? 40 : -40);
                                    })));
          }
        }
        sum::Sketch tables(host, params, type);
        sum::add_to_tables(tables, all.back(), 1);
        all.push_back(copy_of(tables));
        tables.tables.edit_counters().back() += 1;
        all.push_back(std::move(tables));
      }
    }
  }
  return all;
}

TEST(SumStored, OrderAndHashAreThoseOfTheDecodedSketches) {
  HeapHost host;
  const std::vector<sum::Sketch> sketches = varied_sketches(host);
  std::deque<Stored> stored(sketches.begin(), sketches.end());
  std::vector<std::uint64_t> keys;
  keys.reserve(stored.size());
  for (Stored& each : stored) keys.push_back(sum::sort_key(host, each, sketches[0].params));
  // Of those with the usual parameters, an empty one, and 24 for each key type.
  EXPECT_GE(std::set(keys.begin(), keys.end()).size(), 49U);
  for (std::size_t i = 0; i < sketches.size(); ++i) {
    EXPECT_EQ(sum::hash(host, stored[i], 5), sum::hash(sketches[i], 5));
    for (std::size_t j = 0; j < sketches.size(); ++j) {
      ASSERT_TRUE(sum::compare(host, stored[i], stored[j]) ==
                  sum::compare(sketches[i], sketches[j]))
          << i << " and " << j;
      ASSERT_TRUE(keys[i] <= keys[j] || std::is_gt(sum::compare(sketches[i], sketches[j])));
    }
  }
}

TEST(SumStored, TablesWithDifferentTotalsAreOrderedByTheirFirstBytes) {
  HeapHost host;
  Stored one(sketch_of(host, {}, sum_rows(KeyType::text, 0, 300, [](auto) { return 1; })));
  Stored two(sketch_of(host, {}, sum_rows(KeyType::text, 0, 300, [](auto) { return 2; })));
  EXPECT_TRUE(std::is_lt(sum::compare(host, one, two)));
  EXPECT_EQ(one.most_fetched, 23U);
}

TEST(SumStored, FoundKeysGiveTheAnswersOfASearch) {
  HeapHost host;
  for (const KeyType type : {KeyType::bigint, KeyType::text}) {
    for (const std::uint32_t keys : {70, 3000}) {
      const bool has_ranges = type == KeyType::bigint;
      const SumRows rows =
          sum_rows(type, 1, keys, [](int i) { return (i % 2 * 2 - 1) * 100000 / i; });
      const sum::Sketch sketch =
          sketch_of(host, sum::Params::make(32, 16, has_ranges ? 64 : 0, 3), rows);
      const sum::Recovered searched(copy_of(sketch));
      ASSERT_EQ(searched.exact(), keys == 70);

      Stored stored(sketch);
      const sum::FoundKeys found = stored.find_keys(host, host);
      const sum::Recovered rebuilt(copy_of(sketch), found.keys);
      EXPECT_TRUE(std::ranges::equal(rebuilt.residual(), searched.residual()));
      const auto pair = [](sum::Estimate x) { return std::pair(x.value, x.sigma); };
      for (std::uint32_t i = 0; i < 200; ++i) {
        const OwnedKey key = nth_key(type, i);
        EXPECT_EQ(pair(stored.point(host, found, key.view())), pair(searched.point(key.view())));
        if (!has_ranges) continue;
        EXPECT_EQ(pair(sum::range_sum(rebuilt, 0, key.number)),
                  pair(sum::range_sum(searched, 0, key.number)));
      }
    }
  }
}

}  // namespace stored_sketch_test
}  // namespace msketch::test
