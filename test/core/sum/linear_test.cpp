// The promises that hold without luck: linearity, exactness, overflow and memory.
#include <gtest/gtest.h>

#include <map>

#include "core/sum/listing.hpp"
#include "core/sum/product.hpp"
#include "core/sum/ranges.hpp"
#include "support/heap_host.hpp"
#include "support/random.hpp"
#include "test/core/sum/rows.hpp"
#include "test/support/errors.hpp"

namespace msketch::test {
namespace linear_test {

using sum::Count;
using sum::kMostCount;

const sum::Params kSmall = sum::Params::make(16, 16, 0, 0);

Count one(std::uint32_t /*index*/) { return 1; }

SumRows net_sums(const SumRows& rows) {
  std::map<OwnedKey, Count> sums;
  for (const SumRow& row : rows) sums[row.key] += row.value;
  SumRows net;
  for (const auto& [key, value] : sums) {
    if (value != 0) net.push_back({key, value});
  }
  return net;
}

// Splits the rows at random, and joins the parts in each way that SQL can.
sum::Sketch by_any_plan(Host& host, const sum::Params& params, std::span<const SumRow> rows,
                        Random& random) {
  if (random.below(2) == 0) return sketch_of(host, params, rows);
  const std::size_t cut = random.below(rows.size() + 1);
  sum::Sketch left =
      sum::decode(host, bytes_of(by_any_plan(host, params, rows.first(cut), random)));
  const sum::Sketch right = sketch_of(host, params, rows.subspan(cut));
  if (random.below(3) == 0) return sum::unite(std::move(left), right);
  if (random.below(2) == 0) {
    return sum::subtract(std::move(left), sum::subtract(sum::Sketch(host, params), right));
  }
  sum::Builder partial(host, params);
  for (const SumRow& row : rows.subspan(cut)) partial.add(row.key.view(), row.value);
  sum::Builder whole(std::move(left));
  whole.merge(partial);
  return whole.finish(host);
}

TEST(SumLinear, AnyOrderAndPlanGiveTheSketchOfTheNetSums) {
  Random random(1);
  for (int trial = 0; trial < 300; ++trial) {
    SCOPED_TRACE(trial);
    HeapHost host(available_code_paths()[trial % available_code_paths().size()]);
    const KeyType type = kKeyTypes[random.below(kKeyTypes.size())];
    const sum::Params params =
        sum::Params::make(random.pick({16, 32}), random.pick({0, 16, 128}),
                          type == KeyType::bigint ? random.pick({0, 64}) : 0, trial);
    const std::size_t keys = random.pick({1, 20, 32, 33, 64, 65, 600, 3000});
    const bool cancels = random.below(2) == 0;
    SumRows rows;
    for (std::size_t i = 0; i < 3 * keys; ++i) {
      rows.push_back({nth_key(type, static_cast<std::uint32_t>(i % keys)),
                      static_cast<Count>(random.pareto(1))});
      if (cancels && i % keys >= 10) rows.push_back({rows.back().key, -rows.back().value});
    }
    const sum::Sketch direct = sketch_of(host, params, net_sums(rows));
    random.shuffle(rows);
    const sum::Sketch planned = by_any_plan(host, params, rows, random);
    ASSERT_TRUE(std::is_eq(sum::compare(planned, direct)));
    ASSERT_EQ(sum::hash(planned, 3), sum::hash(direct, 3));
    if (keys <= params.list_limit() || !cancels) {
      ASSERT_EQ(planned.is_list(), keys <= params.list_limit());
      ASSERT_TRUE(bytes_of(planned) == bytes_of(direct));
    }
    ASSERT_TRUE(sum::subtract(copy_of(planned), direct).empty());
  }
}

TEST(SumLinear, AListEqualsItsTablesAndSortsWithThem) {
  HeapHost host;
  std::vector<sum::Sketch> lists;
  std::vector<sum::Sketch> tables;
  for (std::uint32_t first = 0; first < 10; ++first) {
    lists.push_back(sketch_of(host, kSmall, sum_rows(KeyType::text, first, 5, one)));
    tables.emplace_back(host, kSmall, KeyType::text);
    sum::add_to_tables(tables.back(), lists.back(), 1);
  }
  for (std::size_t i = 0; i < lists.size(); ++i) {
    EXPECT_EQ(sum::hash(lists[i], 0), sum::hash(tables[i], 0));
    for (std::size_t j = 0; j < lists.size(); ++j) {
      const std::strong_ordering order = sum::compare(lists[i], lists[j]);
      EXPECT_EQ(std::is_eq(order), i == j);
      EXPECT_TRUE(sum::compare(lists[i], tables[j]) == order);
      EXPECT_EQ(std::is_gt(sum::compare(tables[j], tables[i])), std::is_lt(order));
    }
  }
  tables[0].tables.edit_counters().back() += 2;
  EXPECT_TRUE(std::is_lt(sum::compare(lists[0], tables[0])));
}

TEST(SumLinear, KeysThatComeAndGoNeverLeaveTheList) {
  HeapHost host;
  const auto key = [](std::size_t i) { return std::string(245, 'k') + std::to_string(i); };
  sum::Builder window(host, kSmall);
  for (std::size_t i = 0; i < 2000; ++i) {
    if (i >= kSmall.list_limit()) {
      window.add(Key::of_bytes(KeyType::text, key(i - kSmall.list_limit())), -3);
    }
    window.add(Key::of_bytes(KeyType::text, key(i)), 3);
    const sum::Sketch frame = window.finish(host);
    ASSERT_EQ(frame.list.size(), std::min(i + 1, kSmall.list_limit()));
    ASSERT_EQ(sum::Recovered(copy_of(frame)).point(Key::of_bytes(KeyType::text, key(i))).value, 3);
  }
}

TEST(SumLinear, NamesKeepCollidingIdsApart) {
  HeapHost host;
  sum::Tally tally(host);
  for (const char* name : {"b", "a", "b"}) tally.add({7, name}, 1);
  const sum::Entries list = tally.sorted(host);
  EXPECT_EQ(list.item(list[0]).name, "a");
  EXPECT_EQ(list.find({7, "a"})->value, 1);
  EXPECT_EQ(list.find({7, "b"})->value, 2);
  EXPECT_EQ(list.find({7, "c"}), nullptr);
}

TEST(SumLinear, InvalidTextNeverGetsIn) {
  HeapHost host;
  const SumRows rows = {{{KeyType::text, 0, "a valid key"}, 1}, {{KeyType::text, 0, "\xff"}, 1}};
  EXPECT_EQ(error_of([&] { sketch_of(host, {}, rows); }), ErrorKind::invalid_encoding);
}

TEST(SumExact, ListsStayExactWhenTogetherTheyAreTooLong) {
  HeapHost host;
  const auto period = [&](std::size_t t) {
    return sketch_of(host, kSmall,
                     sum_rows(KeyType::text, 32 * static_cast<std::uint32_t>(t), 32,
                              [](std::uint32_t) { return 8; }));
  };
  const auto changes = sum::list_changes(period(0), period(1));
  ASSERT_EQ(changes.rows.size(), 64U);
  for (const sum::Change& row : changes.rows) {
    EXPECT_TRUE(row.exact() && changes.item(row).name);
    EXPECT_EQ(row.change.value, row.before.value == 8 ? -8 : 8);
  }
  const auto variances = sum::list_variances(host, 8, period);
  ASSERT_EQ(variances.rows.size(), 256U);
  for (const sum::Spread& row : variances.rows) {
    EXPECT_EQ(row.mean, 1);
    EXPECT_EQ(row.variance, 7);
  }
}

TEST(SumExact, FewChangesToLargeSketchesAreReadInFull) {
  HeapHost host;
  const sum::Sketch before = sketch_of(host, {}, sum_rows(KeyType::text, 0, 20000, one));
  // Beyond what a double holds.
  const auto change = [](std::uint32_t i) { return (Count{1} << (i % 56)) + 1; };
  const SumRows rows = sum_rows(KeyType::text, 0, 60, change);
  const sum::Sketch added = sketch_of(host, {}, rows);
  EXPECT_TRUE(bytes_of(sum::subtract(sum::unite(copy_of(before), added), before)) ==
              bytes_of(added));
}

// At this width every level is direct, so even tables know each range.
TEST(SumExact, RangesOverFewBits) {
  HeapHost host;
  Random random(2);
  for (const int bits : {1, 4, 7, 8}) {
    const Count keys = Count{1} << bits;
    SumRows rows;
    for (Count key = 0; key < keys; ++key) {
      rows.push_back({number_key(key), 1 + static_cast<Count>(random.below(9))});
    }
    const sum::Recovered sketch(sketch_of(host, sum::Params::make(16, 0, bits, 0), rows));
    for (Count low = 0; low < keys; ++low) {
      Count truth = 0;
      for (Count high = low; high < keys; ++high) {
        truth += rows[high].value;
        const sum::Estimate range = sum::range_sum(sketch, low, high);
        ASSERT_TRUE(range.exact() && range.value == truth) << low << " to " << high;
        if (low > 0) continue;
        const double q = (static_cast<double>(truth) - 0.5) / static_cast<double>(sketch.total());
        ASSERT_EQ(sum::quantile(sketch, q), high);
      }
    }
  }
}

TEST(SumExact, AListTimesTablesHasHonestBounds) {
  HeapHost host;
  const sum::Recovered few(sketch_of(host, {}, sum_rows(KeyType::uuid, 0, 100, one)));
  const sum::Recovered many(sketch_of(
      host, {},
      sum_rows(KeyType::uuid, 0, 5000, [](std::uint32_t i) { return 100000 / (i + 1); })));
  double truth = 0;
  for (int i = 1; i <= 100; ++i) truth += std::floor(100000.0 / i);
  const Bounded<double> product = sum::inner_product(host, few, many, 4);
  EXPECT_TRUE(!product.exact && product.lower < truth && truth < product.upper);
  EXPECT_NEAR(product.lower, truth, truth / 100);
  EXPECT_EQ(sum::inner_product(host, many, few, 4).estimate, product.estimate);
}

TEST(SumExact, EveryCodePathGivesTheSameEstimates) {
  const auto answers = [](CodePath path) {
    HeapHost host(path);
    const SumRows rows =
        sum_rows(KeyType::bigint, 1, 9000, [](Count i) { return (1LL << 58) / i; });
    const sum::Recovered sketch(sketch_of(host, {}, rows));
    std::vector<std::pair<Count, double>> all;
    for (const SumRow& row : rows) {
      const sum::Estimate point = sketch.point(row.key.view());
      all.emplace_back(point.value, point.sigma);
    }
    return all;
  };
  const auto portable = answers(CodePath::portable);
  for (const CodePath path : available_code_paths()) EXPECT_TRUE(answers(path) == portable);
}

TEST(SumOverflow, OfAKeyOrTheTotalIsRefused) {
  HeapHost host;
  const auto error = [&](const SumRows& rows) {
    return error_of([&] { sketch_of(host, {}, rows); });
  };
  const OwnedKey a = number_key(1);
  const OwnedKey b = number_key(2);
  EXPECT_EQ(error({{a, kMostCount}, {b, -kMostCount}}), std::nullopt);
  EXPECT_EQ(error({{a, kMostCount}, {a, 1}}), ErrorKind::out_of_range);
  EXPECT_EQ(error({{a, -kMostCount}, {a, -1}}), ErrorKind::out_of_range);
  EXPECT_EQ(error({{a, 1}, {a, -kMostCount - 1}}), ErrorKind::out_of_range);
  EXPECT_EQ(error({{a, kMostCount}, {b, 1}}), ErrorKind::out_of_range);
}

// Each counter is 2^shift times that of a sketch with small values, so it is known whether it fits.
TEST(SumOverflow, OfAnyCounterIsRefusedAndNoneWraps) {
  HeapHost host;
  Random random(3);
  int refused = 0;
  int near_misses = 0;
  for (int trial = 0; trial < 60; ++trial) {
    const KeyType type = random.pick({KeyType::bigint, KeyType::text});
    const auto params = sum::Params::make(16, 16, type == KeyType::bigint ? 64 : 0, trial);
    SumRows rows = sum_rows(type, 0, 400, [](std::uint32_t i) { return i % 2 == 0 ? 1 : -1; });
    const sum::Sketch unit = sketch_of(host, params, rows);
    const int shift = 56 + trial % 5;
    const auto fits = [&](int by) {
      return std::ranges::all_of(unit.tables.counters(), [&](Count counter) {
        return sum::is_count(sum::Int128{counter} * (sum::Int128{1} << by));
      });
    };
    for (SumRow& row : rows) row.value *= Count{1} << shift;
    std::optional<sum::Sketch> large;
    if (const auto error = error_of([&] { large = sketch_of(host, params, rows); })) {
      EXPECT_EQ(error, ErrorKind::out_of_range);
      ++refused;
      continue;
    }
    ASSERT_TRUE(fits(shift));
    ASSERT_TRUE(std::ranges::equal(large->tables.counters(), unit.tables.counters(),
                                   [&](Count a, Count b) { return a == b * (Count{1} << shift); }));
    const sum::Sketch negated = sum::subtract(sum::Sketch(host, params), *large);
    EXPECT_EQ(!error_of([&] { sum::unite(copy_of(*large), *large); }), fits(shift + 1));
    EXPECT_EQ(!error_of([&] { sum::subtract(copy_of(*large), negated); }), fits(shift + 1));
    near_misses += fits(shift + 1) ? 0 : 1;
  }
  EXPECT_GT(refused, 0);
  EXPECT_GT(near_misses, 0);
}

TEST(SumOverflow, NeverStrikesWithinThePromisedLimit) {
  HeapHost host;
  for (const KeyType type : {KeyType::bigint, KeyType::bytea}) {
    const Count limit = (Count{1} << 62) / (type == KeyType::bytea ? 32 : 1);
    SumRows rows = sum_rows(type, 0, 2000, one);
    if (type == KeyType::bytea) rows[0].key.bytes.assign(255, 'x');
    rows[0].value = limit - 2000;
    const auto top = sum::list_heavy(sketch_of(host, kSmall, rows));
    ASSERT_EQ(top.rows.size(), 1U);
    EXPECT_LE(std::abs(top.rows[0].sum.value - rows[0].value), 5);
  }
}

TEST(SumOverflow, HugeListsCanBeComparedAndMultiplied) {
  HeapHost host;
  const sum::Sketch huge = sketch_of(host, kSmall, sum_rows(KeyType::bigint, 0, 32, [](auto i) {
                                       return i % 2 == 0 ? kMostCount : -kMostCount;
                                     }));
  sum::Sketch wrapped(host, kSmall, KeyType::bigint);
  wrapped.tables = sum::Tables(host, huge.layout());
  wrapped.tables.put(huge.layout(), huge.list, sum::Overflow::wrap);
  EXPECT_TRUE(std::is_eq(sum::compare(huge, wrapped)));
  const sum::Recovered recovered(copy_of(huge));
  EXPECT_EQ(sum::inner_product(host, recovered, recovered, 0).estimate, 32 * 0x1p126);
}

TEST(SumMemory, AGroupStaysWithinItsLimits) {
  for (const std::size_t bytes : {8, 31, 32, 33, 100, 255}) {
    HeapHost host;
    sum::Builder builder(host, {});
    for (std::size_t i = 0; i < 9000; ++i) {
      std::string name = std::to_string(i);
      name.resize(bytes, '.');
      builder.add(Key::of_bytes(KeyType::text, name), 1);
      if (i == 0 && bytes <= 32) {
        EXPECT_LE(sizeof builder + host.held(), 384U);
      }
    }
    EXPECT_LE(host.most_held(), 950000U);
  }
}

}  // namespace linear_test
}  // namespace msketch::test
