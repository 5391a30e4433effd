// Estimates against exact answers, on Zipf data with the default parameters.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/sum/listing.hpp"
#include "core/sum/product.hpp"
#include "core/sum/ranges.hpp"
#include "support/heap_host.hpp"
#include "support/random.hpp"
#include "test/core/sum/rows.hpp"

namespace msketch::test {
namespace accuracy_test {

using sum::Count;

constexpr std::size_t kKeys = 100000;
constexpr int kSeeds = 20;
constexpr double kHeavyShare = 0.002;
constexpr double kZ95 = 1.959964;

// The sum of key i is at index i.
using Sums = std::vector<Count>;

Sums zipf(double exponent, Random& random) {
  Sums sums(kKeys);
  for (std::size_t i = 0; i < kKeys; ++i) {
    const double typical = 1e6 * std::pow(static_cast<double>(i + 1), -exponent);
    sums[i] = std::llround(typical * random.lognormal(0.5));
  }
  return sums;
}

double mass(const Sums& sums) {
  return std::accumulate(sums.begin(), sums.end(), 0.0, [](double all, Count x) {
    return all + std::abs(static_cast<double>(x));
  });
}

template <class KeyOf>
sum::Sketch sketch_with_keys(Host& host, const sum::Params& params, const Sums& sums, KeyOf key) {
  sum::Builder builder(host, params);
  for (std::size_t i = 0; i < sums.size(); ++i) builder.add(key(i), sums[i]);
  return std::move(builder).finish();
}

Key index_key(std::size_t i) { return Key::of_number(KeyType::bigint, static_cast<Count>(i)); }

sum::Sketch sketch_of_sums(Host& host, int seed, const Sums& sums) {
  return sketch_with_keys(host, {.seed = seed}, sums, index_key);
}

// Prints the figure, for the manual.
double noted(const char* name, double figure) {
  testing::Test::RecordProperty(name, std::to_string(figure));
  return figure;
}

class Mean {
 public:
  void add(double x) {
    sum_ += x;
    ++count_;
  }
  void add(bool holds) { add(holds ? 1.0 : 0.0); }
  void add_square(double x) { add(x * x); }

  double value() const { return sum_ / count_; }
  double root() const { return std::sqrt(value()); }

 private:
  double sum_ = 0;
  double count_ = 0;
};

struct Retrieval {
  void add(bool is_wanted, bool is_reported) {
    if (is_wanted) recall.add(is_reported);
    if (is_reported) precision.add(is_wanted);
  }

  Mean recall;
  Mean precision;
};

// The listed sums, with 0 for the other keys. It checks that no key is invented or missed.
template <class Row>
Sums listed(const sum::Listing<Row>& listing, sum::Estimate Row::*estimate, const Sums& truth,
            Count floor) {
  Sums sums(kKeys);
  for (const Row& row : listing.rows) {
    EXPECT_NE(truth.at(static_cast<std::size_t>(row.key.id)), 0);
    sums[static_cast<std::size_t>(row.key.id)] = (row.*estimate).value;
  }
  std::size_t missed = 0;
  for (std::size_t i = 0; i < kKeys; ++i) missed += std::abs(truth[i]) > floor && sums[i] == 0;
  EXPECT_EQ(missed, 0U);
  return sums;
}

void add_heavy_keys(Retrieval& retrieval, const Sums& truth, const Sums& found) {
  const auto least = static_cast<Count>(std::ceil(kHeavyShare * mass(truth)));
  for (std::size_t i = 0; i < kKeys; ++i) {
    retrieval.add(std::abs(truth[i]) >= least, std::abs(found[i]) >= least);
  }
}

bool covers(const sum::Estimate& estimate, Count truth) {
  const Bounded<Count> bounds = estimate.within(kZ95);
  return bounds.lower <= truth && truth <= bounds.upper;
}

class SumZipf : public testing::TestWithParam<double> {
 protected:
  HeapHost host_;
  Random random_{1};
};

INSTANTIATE_TEST_SUITE_P(Exponents, SumZipf, testing::Values(0.8, 1.0, 1.3));

TEST_P(SumZipf, HeavyKeysAndPoints) {
  Retrieval heavy;
  Mean error, coverage, floor, keys, bytes;
  for (int seed = 0; seed < kSeeds; ++seed) {
    const Sums sums = zipf(GetParam(), random_);
    const double all = mass(sums);
    const sum::Sketch sketch = sketch_of_sums(host_, seed, sums);
    const sum::Recovered recovered(copy_of(sketch));
    const auto top = sum::list_heavy(copy_of(sketch));
    add_heavy_keys(heavy, sums, listed(top, &sum::Heavy::sum, sums, recovered.floor()));
    for (std::size_t i = 0; i < kKeys; i += 20) {
      const sum::Estimate point = recovered.point(index_key(i));
      error.add_square(static_cast<double>(point.value - sums[i]) / all);
      coverage.add(covers(point, sums[i]));
    }
    floor.add(static_cast<double>(recovered.floor()) / all);
    keys.add(static_cast<double>(top.rows.size()));
    bytes.add(static_cast<double>(bytes_of(sketch).size()));
  }
  EXPECT_GE(noted("recall", heavy.recall.value()), 0.96);
  EXPECT_GE(noted("precision", heavy.precision.value()), 0.96);
  EXPECT_LE(noted("error_ppm", 1e6 * error.root()), 70);
  EXPECT_GE(noted("coverage", coverage.value()), 0.93);
  EXPECT_LE(noted("floor", floor.value()), 0.0035);
  EXPECT_GE(noted("keys", keys.value()), 50);
  EXPECT_LE(noted("bytes", bytes.value()), 60000);
}

TEST_P(SumZipf, Changes) {
  Retrieval large, doubled;
  for (int seed = 0; seed < kSeeds; ++seed) {
    const Sums before = zipf(GetParam(), random_);
    const Sums after = zipf(GetParam(), random_);
    Sums change(kKeys);
    std::ranges::transform(after, before, change.begin(), std::minus());
    const sum::Sketch a = sketch_of_sums(host_, seed, before);
    const sum::Sketch b = sketch_of_sums(host_, seed, after);
    const Count floor = sum::Recovered(sum::subtract(copy_of(b), a)).floor();
    const auto changes = sum::list_changes(copy_of(a), copy_of(b));
    add_heavy_keys(large, change, listed(changes, &sum::Change::change, change, floor));

    const auto doubles = [&](Count x, Count y, Count by) {
      return std::abs(by) > floor && (y >= 2 * x || x >= 2 * y);
    };
    std::vector<bool> reported(kKeys);
    for (const sum::Change& row : changes.rows) {
      reported[row.key.id] = doubles(row.before.value, row.after.value, row.change.value);
    }
    for (std::size_t i = 0; i < kKeys; ++i) {
      doubled.add(doubles(before[i], after[i], change[i]), reported[i]);
    }
  }
  EXPECT_GE(noted("recall", large.recall.value()), 0.96);
  EXPECT_GE(noted("precision", large.precision.value()), 0.96);
  EXPECT_GE(noted("doubled_recall", doubled.recall.value()), 0.95);
  EXPECT_GE(noted("doubled_precision", doubled.precision.value()), 0.8);
}

TEST_P(SumZipf, VariancesAndJoins) {
  constexpr std::size_t kPeriods = 4;
  constexpr std::size_t kTop = 50;
  Mean recall, join_error, join_coverage;
  for (int seed = 0; seed < kSeeds; ++seed) {
    std::vector<Sums> sums;
    std::vector<sum::Sketch> sketches;
    std::vector<sum::Recovered> recovered;
    for (std::size_t t = 0; t < kPeriods; ++t) {
      sums.push_back(zipf(GetParam(), random_));
      sketches.push_back(sketch_of_sums(host_, seed, sums[t]));
      recovered.emplace_back(copy_of(sketches[t]));
      for (std::size_t u = 0; u <= t; ++u) {
        const auto truth = static_cast<double>(
            std::inner_product(sums[t].begin(), sums[t].end(), sums[u].begin(), Count{0}));
        const Bounded<double> join = sum::inner_product(host_, recovered[t], recovered[u], kZ95);
        join_error.add_square(join.estimate / truth - 1);
        join_coverage.add(join.lower <= truth && truth <= join.upper);
      }
    }
    std::vector<double> variances(kKeys);
    for (std::size_t i = 0; i < kKeys; ++i) {
      Mean mean, square;
      for (const Sums& period : sums) {
        mean.add(static_cast<double>(period[i]));
        square.add_square(static_cast<double>(period[i]));
      }
      variances[i] = square.value() - mean.value() * mean.value();
    }
    std::vector<double> ranked = variances;
    std::ranges::nth_element(ranked, ranked.begin() + kTop - 1, std::greater());
    const auto found =
        sum::list_variances(host_, kPeriods, [&](std::size_t t) { return copy_of(sketches[t]); });
    for (std::size_t i = 0; i < kTop; ++i) {
      recall.add(i < found.rows.size() && variances.at(found.rows[i].key.id) >= ranked[kTop - 1]);
    }
    EXPECT_NEAR(found.rows[0].variance / variances.at(found.rows[0].key.id), 1, 0.05);
  }
  EXPECT_GE(noted("recall", recall.value()), 0.95);
  EXPECT_LE(noted("join_error", join_error.root()), 0.004);
  EXPECT_GE(noted("join_coverage", join_coverage.value()), 0.93);
}

TEST_P(SumZipf, DeletingTheLargestKeysUncoversTheNext) {
  Retrieval heavy;
  for (int seed = 0; seed < kSeeds; ++seed) {
    Sums sums = zipf(GetParam(), random_);
    sum::Builder builder(sketch_of_sums(host_, seed, sums));
    for (std::size_t i = 0; i < 100; ++i) {
      if (i % 10 != 9) builder.add(index_key(i), -std::exchange(sums[i], 0));
    }
    const Count floor = sum::Recovered(builder.finish(host_)).floor();
    const auto top = sum::list_heavy(builder.finish(host_));
    add_heavy_keys(heavy, sums, listed(top, &sum::Heavy::sum, sums, floor));
  }
  EXPECT_GE(noted("recall", heavy.recall.value()), 0.96);
  EXPECT_GE(noted("precision", heavy.precision.value()), 0.96);
}

class SumRanges : public testing::TestWithParam<int> {};

INSTANTIATE_TEST_SUITE_P(Bits, SumRanges, testing::Values(32, 64));

TEST_P(SumRanges, SumsAndQuantiles) {
  HeapHost host;
  Random random(2);
  Mean error, coverage, bytes;
  double worst_rank_error = 0;
  for (int seed = 0; seed < 6; ++seed) {
    Sums sums = zipf(random.pick({0.8, 1.0, 1.3}), random);
    random.shuffle(sums);
    std::vector<std::int64_t> keys(kKeys);
    for (std::int64_t& key : keys) key = static_cast<Count>(random.word() >> (64 - GetParam()));
    std::ranges::sort(keys);
    const sum::Sketch sketch =
        sketch_with_keys(host, sum::Params::make(128, 256, GetParam(), seed), sums,
                         [&](std::size_t i) { return Key::of_number(KeyType::bigint, keys[i]); });
    bytes.add(static_cast<double>(bytes_of(sketch).size()));
    const sum::Recovered recovered(copy_of(sketch));
    Sums running(kKeys + 1);
    std::partial_sum(sums.begin(), sums.end(), running.begin() + 1);
    const auto total = static_cast<double>(running.back());
    const auto below = [&](Count key) {
      return running[std::ranges::lower_bound(keys, key) - keys.begin()];
    };
    for (int query = 0; query < 200; ++query) {
      const auto [low, high] = std::minmax({keys[random.below(kKeys)], keys[random.below(kKeys)]});
      const Count truth = below(high + 1) - below(low);
      const sum::Estimate range = sum::range_sum(recovered, low, high);
      error.add_square(static_cast<double>(range.value - truth) / total);
      coverage.add(covers(range, truth));
    }
    for (int percent = 1; percent < 100; ++percent) {
      const double q = percent / 100.0;
      const Count key = sum::quantile(recovered, q);
      worst_rank_error = std::max({worst_rank_error, static_cast<double>(below(key)) / total - q,
                                   q - static_cast<double>(below(key + 1)) / total});
    }
  }
  noted("bytes", bytes.value());
  EXPECT_LE(noted("error", error.root()), 0.005);
  EXPECT_GE(noted("coverage", coverage.value()), 0.93);
  EXPECT_LE(noted("worst_rank_error", worst_rank_error), 0.015);
}

std::string padded_name(std::size_t i, std::size_t bytes) {
  const std::string digits = std::to_string(i);
  return std::string(bytes - digits.size(), 'k') + digits;
}

double share_of_top_named(std::size_t bytes, std::int64_t name_width, int seeds) {
  HeapHost host;
  Random random(3);
  Mean named;
  for (int seed = 0; seed < seeds; ++seed) {
    const Sums sums = zipf(1, random);
    std::string name;
    const auto top = sum::list_heavy(sketch_with_keys(
        host, sum::Params::make(128, name_width, 0, seed), sums,
        [&](std::size_t i) { return Key::of_bytes(KeyType::text, name = padded_name(i, bytes)); }));
    for (std::size_t i = 0; i < 50; ++i) {
      const std::optional<std::string_view> read = top.item(top.rows[i]).name;
      named.add(read.has_value());
      if (!read) continue;
      const Count truth = sums.at(std::stoul(std::string(read->substr(read->rfind('k') + 1))));
      EXPECT_NEAR(static_cast<double>(top.rows[i].sum.value - truth), 0, 6 * top.rows[i].sum.sigma);
    }
  }
  return named.value();
}

TEST(SumNames, ShortOnesAreRead) {
  EXPECT_GE(noted("8_bytes", share_of_top_named(8, 256, 5)), 0.97);
  EXPECT_GE(noted("16_bytes", share_of_top_named(16, 256, kSeeds)), 0.97);
}

TEST(SumNames, LongOnesNeedAWiderTable) {
  EXPECT_LT(noted("36_bytes", share_of_top_named(36, 256, 3)), 0.97);
  EXPECT_GE(noted("36_bytes_wide", share_of_top_named(36, 1024, 3)), 0.97);
  EXPECT_LT(noted("100_bytes", share_of_top_named(100, 256, 2)), 0.97);
  EXPECT_GE(noted("100_bytes_wide", share_of_top_named(100, 2048, 2)), 0.97);
}

// Equal weights are the hard case, since no key outweighs another in its block.
double share_back_to_list(KeyType type, std::uint32_t keys, int seeds) {
  HeapHost host;
  const auto one = [](std::uint32_t /*index*/) { return 1; };
  const SumRows all = sum_rows(type, 0, 1000, one);
  Mean lists;
  for (int seed = 0; seed < seeds; ++seed) {
    const sum::Params params{.seed = seed};
    const sum::Sketch left = sum::subtract(sketch_of(host, params, all),
                                           sketch_of(host, params, std::span(all).subspan(keys)));
    const sum::Sketch direct = sketch_of(host, params, std::span(all).first(keys));
    lists.add(bytes_of(left) == bytes_of(direct));
    EXPECT_TRUE(std::is_eq(sum::compare(left, direct)));
  }
  return lists.value();
}

TEST(SumCancellation, UsuallyGivesTheListBack) {
  EXPECT_GE(noted("256_bigint", share_back_to_list(KeyType::bigint, 256, 200)), 0.95);
  EXPECT_GE(noted("128_uuid", share_back_to_list(KeyType::uuid, 128, 50)), 0.95);
}

TEST(SumFlatData, ListsNoKeys) {
  HeapHost host;
  for (int seed = 0; seed < 5; ++seed) {
    const sum::Recovered flat(sketch_of_sums(host, seed, Sums(kKeys, 1000)));
    EXPECT_TRUE(flat.keys().empty());
    EXPECT_GT(flat.floor(), 1000);
  }
}

}  // namespace accuracy_test
}  // namespace msketch::test
